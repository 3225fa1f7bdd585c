module github.com/binpow/binpow/bench

go 1.26.0

require (
	filippo.io/bigmod v0.1.0
	github.com/mmcloughlin/addchain v0.4.0
	github.com/binpow/binpow v0.0.0
	gonum.org/v1/gonum v0.17.0
)

require golang.org/x/sys v0.50.0 // indirect

replace github.com/binpow/binpow => ..
