package binpow

// A Semigroup multiplies values of type T.
//
// Mul must be associative, and need not be commutative. It must not change its
// arguments or any value that it returned before, since those are used again.
type Semigroup[T any] interface {
	Mul(x, y T) T
}

// A Monoid is a [Semigroup] with an identity: Mul(One(), x) and Mul(x, One())
// are x. It may also be a [Squarer] and an [Inverter].
type Monoid[T any] interface {
	One() T
	Mul(x, y T) T
}

// A Squarer has a cheaper way to compute Mul(x, x), which is then used for
// every squaring.
type Squarer[T any] interface {
	Square(x T) T
}

// An Inverter allows negative exponents and the method [NAF]. Inverse returns
// the y for which Mul(x, y) is the identity, or an error if x has none.
type Inverter[T any] interface {
	Inverse(x T) (T, error)
}

// NewMonoid returns the monoid with the given identity and multiplication.
func NewMonoid[T any](one T, mul func(x, y T) T) Monoid[T] { return funcMonoid[T]{one, mul} }

type funcMonoid[T any] struct {
	one T
	mul func(x, y T) T
}

func (m funcMonoid[T]) One() T       { return m.one }
func (m funcMonoid[T]) Mul(x, y T) T { return m.mul(x, y) }
