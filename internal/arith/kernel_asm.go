//go:build (amd64 || arm64) && !purego

package arith

import "github.com/binpow/binpow/internal/cpu"

// Each function here picks the assembly or its twin in portable.go. The index
// expressions check the lengths that the assembly takes on trust.

// Add sets z = x + y and returns the carry. z may be x or y, and n may be zero.
func Add(z, x, y []Word) Word {
	if n := len(z); cpu.Scalar && n > 0 {
		return addAsm(&z[0], &x[:n][0], &y[:n][0], n)
	}
	return addGo(z, x, y)
}

// Sub sets z = x - y and returns the borrow. z may be x or y, and n may be zero.
func Sub(z, x, y []Word) Word {
	if n := len(z); cpu.Scalar && n > 0 {
		return subAsm(&z[0], &x[:n][0], &y[:n][0], n)
	}
	return subGo(z, x, y)
}

// AddMul sets z += x·y and returns the word that carries out. z may be x.
func AddMul(z, x []Word, y Word) Word {
	if n := len(z); cpu.Scalar {
		return addMulAsm(&z[0], &x[:n][0], n, y)
	}
	return addMulGo(z, x, y)
}

func mulBasic(z, x, y []Word) {
	if n := len(x); cpu.Scalar {
		mulAsm(&z[:2*n][0], &x[0], &y[:n][0], n)
		return
	}
	mulGo(z, x, y)
}

func sqrBasic(z, x []Word) {
	if n := len(x); cpu.Scalar {
		sqrAsm(&z[:2*n][0], &x[0], n)
		return
	}
	sqrGo(z, x)
}

func mulLowBasic(z, x, y []Word) {
	if n := len(z); cpu.Scalar {
		mulLowAsm(&z[0], &x[:n][0], &y[:n][0], n)
		return
	}
	mulLowGo(z, x, y)
}

//go:noescape
func addAsm(z, x, y *Word, n int) (carry Word)

//go:noescape
func subAsm(z, x, y *Word, n int) (carry Word)

//go:noescape
func addMulAsm(z, x *Word, n int, y Word) (carry Word)

//go:noescape
func mulAsm(z, x, y *Word, n int)

//go:noescape
func sqrAsm(z, x *Word, n int)

//go:noescape
func mulLowAsm(z, x, y *Word, n int)
