//go:build !(amd64 || arm64) || purego

package arith

// Add sets z = x + y and returns the carry. z may be x or y, and n may be zero.
func Add(z, x, y []Word) Word { return addGo(z, x, y) }

// Sub sets z = x - y and returns the borrow. z may be x or y, and n may be zero.
func Sub(z, x, y []Word) Word { return subGo(z, x, y) }

// AddMul sets z += x·y and returns the word that carries out. z may be x.
func AddMul(z, x []Word, y Word) Word { return addMulGo(z, x, y) }

func mulBasic(z, x, y []Word)    { mulGo(z, x, y) }
func sqrBasic(z, x []Word)       { sqrGo(z, x) }
func mulLowBasic(z, x, y []Word) { mulLowGo(z, x, y) }
