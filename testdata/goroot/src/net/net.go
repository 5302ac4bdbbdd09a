package net

type Addr interface {
	Network() string
	String() string
}

type PacketConn interface {
	ReadFrom(p []byte) (n int, addr Addr, err error)
	WriteTo(p []byte, addr Addr) (n int, err error)
	Close() error
}

type Conn interface {
	Read(b []byte) (n int, err error)
	Write(b []byte) (n int, err error)
	Close() error
}

type Listener interface {
	Accept() (Conn, error)
	Close() error
}

type TCPConn struct{}

func (c *TCPConn) Read(b []byte) (int, error)
func (c *TCPConn) Write(b []byte) (int, error)
func (c *TCPConn) Close() error
func (c *TCPConn) CloseWrite() error
func (c *TCPConn) SetNoDelay(noDelay bool) error

type OpError struct{}

func (e *OpError) Error() string
func (e *OpError) Timeout() bool
