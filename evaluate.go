package binpow

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/binpow/binpow/internal/cores"
)

// evaluate returns x^n, for n ≠ 0.
func evaluate[T any](ctx context.Context, s Semigroup[T], x T, n *big.Int, opt Options[T]) (T, error) {
	var zero T
	if err := ctx.Err(); err != nil {
		return zero, err
	}
	method := opt.Method
	if method == nil {
		method = Cheapest(n)
	}
	steps, err := signedSteps(method, n)
	if err != nil {
		return zero, err
	}
	var done, total uint64
	if opt.Progress != nil {
		counts, err := Count(method, n)
		if err != nil {
			return zero, err
		}
		total = counts.Total()
	}

	m := machine[T]{semigroup: s, registers: []register[T]{{x, true}}}
	m.squarer, _ = s.(Squarer[T])
	for step := range steps {
		if err := cores.Poll(ctx); err != nil {
			return zero, err
		}
		if err := m.run(step); err != nil {
			return zero, err
		}
		if opt.Observe != nil {
			opt.Observe(step, m.registers[step.Z].value)
		}
		if opt.Progress != nil && step.Op != Copy {
			done++
			opt.Progress(done, total)
		}
	}
	return m.registers[0].value, nil
}

// A machine runs steps.
type machine[T any] struct {
	semigroup Semigroup[T]
	squarer   Squarer[T] // or nil
	registers []register[T]
}

type register[T any] struct {
	value   T
	written bool
}

func (m *machine[T]) holds(i int) bool {
	return 0 <= i && i < len(m.registers) && m.registers[i].written
}

func (m *machine[T]) run(step Step) (err error) {
	if step.Op > Invert || step.Z < 0 || step.Z >= maxRegisters ||
		!m.holds(step.X) || step.Op == Multiply && !m.holds(step.Y) {
		return fmt.Errorf("%w: the step %+v cannot be run", ErrMethod, step)
	}
	z := m.registers[step.X].value
	switch step.Op {
	case Square:
		if m.squarer != nil {
			z = m.squarer.Square(z)
		} else {
			z = m.semigroup.Mul(z, z)
		}
	case Multiply:
		z = m.semigroup.Mul(z, m.registers[step.Y].value)
	case Invert:
		z, err = invert(m.semigroup, z)
	}
	for len(m.registers) <= step.Z {
		m.registers = append(m.registers, register[T]{})
	}
	m.registers[step.Z] = register[T]{z, true}
	return err
}

// invert returns 1/x, or an error that matches ErrNoInverse.
func invert[T any](s Semigroup[T], x T) (T, error) {
	inverter, ok := s.(Inverter[T])
	if !ok {
		return x, fmt.Errorf("%w: %T has no method Inverse(%T) (%[3]T, error)", ErrNoInverse, s, x)
	}
	z, err := inverter.Inverse(x)
	if err != nil && !errors.Is(err, ErrNoInverse) {
		err = fmt.Errorf("%w: %w", ErrNoInverse, err)
	}
	return z, err
}
