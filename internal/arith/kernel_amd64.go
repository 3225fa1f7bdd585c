//go:build !purego

package arith

import "github.com/binpow/binpow/internal/cpu"

// Each function here picks the assembly or its twin in portable.go. The index
// expressions check the lengths that the assembly takes on trust.

// Add sets z = x + y and returns the carry. z may be x or y, and n may be zero.
func Add(z, x, y []Word) Word {
	if n := len(z); cpu.ADX && n > 0 {
		return addADX(&z[0], &x[:n][0], &y[:n][0], n)
	}
	return addGo(z, x, y)
}

// Sub sets z = x - y and returns the borrow. z may be x or y, and n may be zero.
func Sub(z, x, y []Word) Word {
	if n := len(z); cpu.ADX && n > 0 {
		return subADX(&z[0], &x[:n][0], &y[:n][0], n)
	}
	return subGo(z, x, y)
}

// addMul sets z += x·y and returns the word that carries out.
func addMul(z, x []Word, y Word) Word {
	if n := len(z); cpu.ADX {
		return addMulADX(&z[0], &x[:n][0], n, y)
	}
	return AddMulGo(z, x, y)
}

func mulBasic(z, x, y []Word) {
	if n := len(x); cpu.ADX {
		mulADX(&z[:2*n][0], &x[0], &y[:n][0], n)
		return
	}
	mulGo(z, x, y)
}

func sqrBasic(z, x []Word) {
	if n := len(x); cpu.ADX {
		sqrADX(&z[:2*n][0], &x[0], n)
		return
	}
	sqrGo(z, x)
}

func mulLowBasic(z, x, y []Word) {
	if n := len(z); cpu.ADX {
		mulLowADX(&z[0], &x[:n][0], &y[:n][0], n)
		return
	}
	mulLowGo(z, x, y)
}

//go:noescape
func addADX(z, x, y *Word, n int) (carry Word)

//go:noescape
func subADX(z, x, y *Word, n int) (carry Word)

//go:noescape
func addMulADX(z, x *Word, n int, y Word) (carry Word)

//go:noescape
func mulADX(z, x, y *Word, n int)

//go:noescape
func sqrADX(z, x *Word, n int)

//go:noescape
func mulLowADX(z, x, y *Word, n int)
