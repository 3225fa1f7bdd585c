package exact

import "math/bits"

// Integer is any of Go's integer types.
type Integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// PowInt returns x^n, or 0 and [ErrOverflow] if that does not fit in T.
func PowInt[T Integer](x T, n uint64) (T, error) {
	size, negative := uint64(x), x < 0 && n%2 == 1
	if x < 0 {
		size = -size
	}
	power := uint64(1)
	for i := bits.Len64(n) - 1; i >= 0; i-- {
		var squared, multiplied uint64 // what went over the top
		if squared, power = bits.Mul64(power, power); n>>i&1 == 1 {
			multiplied, power = bits.Mul64(power, size)
		}
		if squared|multiplied != 0 {
			return 0, ErrOverflow
		}
	}
	if negative {
		power = -power
	}
	if z := T(power); uint64(z) == power && (z < 0) == negative {
		return z, nil
	}
	return 0, ErrOverflow
}
