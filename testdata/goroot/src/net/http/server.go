package http

import (
	"io"
	"net"
)

type conn struct{ rwc net.Conn }

func Serve(l net.Listener, handler Handler) error {
	rw, err := l.Accept()
	(&conn{rwc: rw}).closeWrite()
	return err
}

func (c *conn) closeWrite() {
	if tcp, ok := c.rwc.(interface{ CloseWrite() error }); ok {
		tcp.CloseWrite()
	}
}

type Response struct{ Body io.ReadCloser }

func (r *Response) bodyIsWritable() bool {
	_, ok := r.Body.(io.Writer)
	return ok
}
