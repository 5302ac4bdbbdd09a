package main

import (
	"encoding/json"
	"net/http"
	"time"
)

type Point struct{ X int }
type Shape struct{ Point }
type Circle struct{ Shape }

var nested = Circle{Shape: Shape{Point: Point{X: 1}}}
var flat = Circle{X: 2}

type Booking struct {
	time.Time
	Room string `json:"room"`
}

type Handle struct{ *Point }

type timed struct{ http.ResponseWriter }

func main() {
	var handle Handle
	json.Marshal([]any{flat.X, nested, Booking{}.Unix(), handle.X, timed{}})
}
