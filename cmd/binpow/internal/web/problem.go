package web

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"net/url"
	"strconv"

	"github.com/binpow/binpow/cmd/binpow/internal/explain"
	"github.com/binpow/binpow/cmd/binpow/internal/notation"
)

// An answer is all that the page draws for one problem: either faults, or the rest.
type answer struct {
	// Faults has a message for each field that must change, by the field's name. They are the
	// everyday result of typing, so they come with the status 200.
	Faults map[string]string `json:"faults,omitempty"`

	Trace *explain.Trace `json:"trace,omitempty"`
	Plot  *plot          `json:"plot,omitempty"`
}

// solve answers the problem in a form. Its error is that of ctx, or one that no field is to blame for.
func solve(ctx context.Context, form url.Values) (answer, error) {
	p, faults := readProblem(ctx, form)
	if len(faults) > 0 {
		return answer{Faults: faults}, ctx.Err()
	}
	trace, err := explain.Run(ctx, p, traceLimits, nil)
	var fault *explain.Error
	if errors.As(err, &fault) {
		return answer{Faults: map[string]string{fault.Field: fault.Error()}}, nil
	} else if err != nil {
		return answer{}, err
	}
	plot, err := newPlot(ctx, p)
	return answer{Trace: trace, Plot: plot}, err
}

// readProblem reads every field, even after a bad one, so that each can show its own message.
// A form with no "mod" asks for the exact power.
func readProblem(ctx context.Context, form url.Values) (p explain.Problem, faults map[string]string) {
	faults = map[string]string{}
	number := func(field, role string) *big.Int {
		n, err := readNumber(ctx, role, form.Get(field))
		if err == nil && n.BitLen() > maxBits {
			err = traceLimits.TooLong(field)
		}
		if err != nil {
			faults[field] = err.Error()
		}
		return n
	}
	p.Base = number("base", "the base")
	p.Exp = number("exp", "the exponent")
	if form.Has("mod") {
		p.Mod = number("mod", "the modulus")
	}
	p.Method = form.Get("method")
	if text := form.Get("width"); text != "" {
		var err error
		if p.Width, err = strconv.Atoi(text); err != nil {
			faults["width"] = fmt.Sprintf("the width %s is not a small whole number; choose one from the list", notation.Quote(text))
		}
	}
	return p, faults
}

func readNumber(ctx context.Context, role, text string) (*big.Int, error) {
	e, err := notation.Parser{}.Parse(role, text) // which opens no files
	if err != nil {
		return nil, err
	}
	if err := fieldBudget.Check(e); err != nil {
		return nil, err
	}
	return e.Int(ctx, nil)
}
