// Syntax that tree-sitter's grammar rejects or reads otherwise than Go. It need not type-check.
package traps

import (
	. "fmt"
	_ `embed`
	str "str\x69ngs"
)

type (
	Array      [N]int
	Product    [P * C]int
	Called     [P(C)]int
	Union      [P*C | D]int
	Comma[P *C,]               struct{}
	Literal[P *struct{}]       struct{}
	Tilde[P *C | ~int]         struct{}
	Two[P *C, Q any]           struct{}
	Sliced[P []int]            struct{}
	Alias[P any]               = map[string]P
	Größe                      int
)

type Fields struct {
	*Base
	pkg.Generic[int, string] `json:"g"`
	a, b                     [2]T
	c                        func(a, b int, rest ...T) (x, y T)
	d                        func(a, b) (c)
	new, make                []int
	nil                      chan<- chan int
	e                        chan (<-chan int)
	f                        <-chan <-chan int
	g                        chan<- <-chan int
	h                        chan <-chan int
	i                        <-chan chan<- int
}

type Methods interface {
	make([]int) []int
	new(map[a]b)
	~int | ~[]byte | pkg.T[int]
	comparable
}

const (
	first, second = iota, 1 << iota
	third, fourth
	numbers = 0x1p-2 + 0x1e+2 + 1e+2 + .5 + 1. + 0b1 + 0o7 + 1_0i + 'a' + '\'' + '"'
)

const (oneLine = 1; another); var (alone int); type (lonely int); var ()

func (r *Receiver[K, V]) Generic[T any, U ~[]T](t T) U { return nil }
func (Receiver[_]) unnamed()
func ((*Receiver)) parenthesised() {}
func make(a []int) {}
func (r R) new([]int) {}
func result() struct{ a int } { return struct{ a int }{} }
func nestedResult() func() interface{ M() } { return nil }

func builtins() {
	_, _, _ = new(1 + 2), new(f(x)), new(a.b)
	_, _, _ = new([]int{1}), new([]int), new(*[]int)
	_, _, _ = new(struct{ a int }), new(func()), new(func() {})
	_, _, _ = new(Pair[K, V]), new(T[[]int]), new(*T[map[a]b])
	_, _, _ = make(chan int, 1), make(<-chan int), make(([]int), 1)
	_, _ = make(map[string]func() int), new([]T[int])
	new, make := func(...int) {}, 1
	new(1, make)
	new(list...)
}

func methodExpressions() {
	_ = struct{ T }.M
	_ = (*struct{ T }).M
	_ = (struct{ T }).M
	_ = interface{ M() }.M
	_ = x.(interface{ M() }).M
	_ = f(new(struct{ T }).M)
	_ = (*p.T[int]).M
	_, _, _ = x.y.M[int, string], f().M[[]int], x.y.M[Pair[K, V]]
	_ = x.y.M[int, string](1)
}

func precedence() {
	_, _, _ = *T(x), *p.f(x), **T(x).y[0]
	_, _, _ = <-chan T(x), (<-chan T)(x), <-c[i](x)
	_, _, _ = a*b[i](x), a*b[i], a&^b[i](x).c
	_, _, _ = f[i](x), g[T, U](x), a[b|c](x)
	_, _, _ = []T[int](x), map[K]p.T[int](x), []*T(x)
	_, _ = a[*b](x), a[b*c](x)
	_, _ = (func())(x), func() T { return t }()
	_ = a + b - c*d/e<<f == g && h || !i
	_ = a < -b
	*p[i](x) = &T[int]{}
	c <- <-d
	_, _, _ = a[:], a[1:], a[:2:3]
	_ = [...]T{1: {a: 1}, {}, {{}: {}}}
}

func statements() {
	for a {
		f()
	}
	g()
	x = T{}
	if x == (T{}) {
	} else if v := []T{{}}; len(v) > 0 {
	} else {
	}
	if ; x {}
	if f := func() bool { return true }; f() {}
	if v := m[k]
		v {}
	if v := m[k]
	v {}
	for ;; {}
	for ; a; {}
	for i := 0; ; i++ {}
	for range 3 {}
	for k = range map[a]b{} {}
	for _, f := range []func(){} {}
	for _, c := range []struct{ a int }{{1}} {}
	for _, c := range [...]*T{a} {}
	switch ; {}
	switch a {}; {}
	switch x := f(); {
	case a, b[1:2]: ; fallthrough
	default:
	}
	switch y := 1; v := x.(type) {
	case nil, []int, *T, func(), pkg.T[int]:
	}
	switch x.(type) { default: }
	select {
	case v, ok := <-c:
	case c <- 1: return
	case <-c:
	case a[0] = <-c:
	default:
	}
	;;
Outer:
	for { continue Outer }
Empty: ;
	goto Empty
	b.
	Unindented().
	Chain()
	_ = b.
		Indented.Chain
	go func() {}(); defer f()
var local = `
func notADeclaration() {
}
`
type flush struct
{ a int }
func() {}()
func (a int) T[int] { return nil }(1)
Penultimate:
Last:
}

var table, other = []int{1}, "} // {" /* ) */

type Last struct{}