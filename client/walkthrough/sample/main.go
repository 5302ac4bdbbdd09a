package main

type Point struct{ X, Y int }

type Shape struct {
	Point
	Name string
}

type Circle struct {
	Shape
	Radius int
}

func leftEdge(circle Circle) int {
	// Hover over X. Then right-click it and choose Go to Owner.
	return circle.X - circle.Radius
}

func main() {
	// Before Go 1.27, X and Y cannot be keys here. Take the quick fix on X.
	circle := Circle{X: 1, Radius: 2, Y: 3}
	println(leftEdge(circle))
}
