package sync

type Mutex struct {
	state int32
	sema  uint32
}

func (m *Mutex) Lock()   {}
func (m *Mutex) Unlock() {}

type RWMutex struct{ w Mutex }

func (rw *RWMutex) Lock()    {}
func (rw *RWMutex) Unlock()  {}
func (rw *RWMutex) RLock()   {}
func (rw *RWMutex) RUnlock() {}

type Once struct{ m Mutex }

func (o *Once) Do(f func()) {}

type WaitGroup struct{ m Mutex }

func (wg *WaitGroup) Add(delta int) { wg.m.Lock() }
func (wg *WaitGroup) Done()         { wg.Add(-1) }
