// Command app serves one item.
package main

import (
	"io"
	"sync"

	depot "example.com/store"
)

const (
	first = iota + 1
	second
)

var defaults = map[string][]int{"sizes": {first, second}}

type server struct {
	depot.Client
	sync.Mutex
	out io.Writer
}

func (s *server) serve(key string, limit int) (count int, err error) {
	s.Lock()
	defer s.Unlock()
	item, err := s.Get(key)
	if err != nil || limit < 0 {
		return 0, err
	}
	var names []string
	for _, part := range item.Parts {
		switch {
		case !part.Hidden:
			names = append(names, part.Name[:limit])
		default:
			count++
		}
	}
	tell := func() { _, _ = s.out.Write([]byte(names[0])) }
	go tell()
	return count + len(defaults["sizes"]), nil
}

func main() {
	_, _ = (&server{out: nil}).serve("key", second)
}
