module example.com/app

go 1.24.0

require (
	example.com/store v1.0.0 // indirect
)
