package batch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/binpow/binpow/cmd/binpow/internal/notation"
	"github.com/binpow/binpow/cmd/binpow/internal/table"
	"github.com/binpow/binpow/internal/radix"
	"github.com/binpow/binpow/modexp"
)

// expandable bounds a base or an exponent that is computed in full before its power is.
var expandable = notation.Budget{PartBits: 1 << 20, TotalBits: 1 << 22}

// An operand is the number that a flag gives to every row.
type operand struct {
	expr  *notation.Expr
	value *big.Int // nil for a base that has a value only under a modulus
}

func fixOperand(ctx context.Context, column int, e *notation.Expr, progress notation.Progress) (*operand, error) {
	o := &operand{expr: e}
	var err error
	switch column {
	case baseColumn:
		o.value = expand(ctx, e)
	case expColumn:
		o.value, err = e.Int(ctx, progress)
	case modColumn:
		o.value, err = e.Modulus(ctx, progress)
	}
	return o, err
}

// expand returns the value of e, or nil if it is huge, as 7^(10^100) is, or has none, as 2^-1.
func expand(ctx context.Context, e *notation.Expr) *big.Int {
	if expandable.Check(e) != nil {
		return nil
	}
	value, _ := e.Int(ctx, nil) // any error is met again by batch.evaluate, unless the modulus cures it
	return value
}

// words returns the numbers of a row if each is written in bare digits and fits in 64 bits, and the
// modulus is not zero. The base may have a minus sign, and is then reduced.
func (b *batch) words(r *row) (words [columnCount]uint64, ok bool) {
	base, negative := strings.CutPrefix(r.cells[baseColumn].Text, "-")
	texts := [...]string{base, r.cells[expColumn].Text, r.cells[modColumn].Text}
	for i, fixed := range &b.fixed {
		if fixed == nil {
			words[i], ok = radix.Uint64(texts[i])
		} else if ok = fixed.value != nil && fixed.value.IsUint64(); ok {
			words[i] = fixed.value.Uint64()
		}
		if !ok {
			return words, false
		}
	}
	m := words[modColumn]
	if negative && m != 0 {
		words[baseColumn] = m - words[baseColumn]%m
	}
	return words, m != 0
}

// job returns the numbers of a row. The base or the exponent is nil if it is better not expanded.
func (b *batch) job(ctx context.Context, r *row) (modexp.Job, error) {
	var values [columnCount]*big.Int
	for i, fixed := range &b.fixed {
		if fixed != nil {
			values[i] = fixed.value
			continue
		}
		if value, ok := radix.Decimal(r.cells[i].Text); ok && (i != modColumn || value.Sign() != 0) {
			values[i] = value
			continue
		}
		e, err := r.cells[i].Parse(batchColumns[i].role)
		if err != nil {
			return modexp.Job{}, err
		}
		if i != modColumn {
			values[i] = expand(ctx, e)
		} else if values[i], err = e.Modulus(ctx, nil); err != nil {
			return modexp.Job{}, r.cells[i].Wrap(rewordZero(err, r.cells[i].Text))
		}
	}
	return modexp.Job{Base: values[baseColumn], Exp: values[expColumn], Mod: values[modColumn]}, nil
}

// evaluate solves a row alone, as the main form of the command would. That reduces a base as it is
// computed, and explains why there is no answer if there is none.
func (b *batch) evaluate(ctx context.Context, r *row) (*big.Int, error) {
	var parts [columnCount]*notation.Expr
	var place table.Cell
	for i, fixed := range &b.fixed {
		if fixed != nil {
			parts[i] = fixed.expr
			continue
		}
		var err error
		if parts[i], err = r.cells[i].Parse(batchColumns[i].role); err != nil {
			return nil, err
		}
		place.Line = cmp.Or(place.Line, r.cells[i].Line)
	}
	value, err := notation.Power(parts[baseColumn], parts[expColumn], parts[modColumn]).Int(ctx, nil)
	if err != nil {
		return nil, place.Wrap(err)
	}
	return value, nil
}

// rewordZero replaces the advice to leave out a modulus of zero, which a row cannot do.
func rewordZero(err error, text string) error {
	if errors.Is(err, modexp.ErrZeroModulus) {
		return fmt.Errorf("the modulus %s is zero; use another", notation.Quote(text))
	}
	return err
}
