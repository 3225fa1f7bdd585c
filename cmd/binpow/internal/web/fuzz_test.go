package web

import (
	"encoding/json"
	"math/big"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/binpow/binpow/cmd/binpow/internal/explain"
)

// FuzzRequest posts any fields, with any bytes after them. The reply must be a refusal, faults of
// known fields, or the trace of the problem that was posted, with the result that math/big gives.
func FuzzRequest(f *testing.F) {
	for i := range explain.Methods() {
		f.Add("19", "-45", "29", uint8(i), "")
		f.Add("-3", "0x11", "", uint8(i), "&width=3")
	}
	for _, rest := range []string{"&mod=0", "&mod=", "&width=x", "&%zz", ";", "&method=none"} {
		f.Add("7^(10^100) mod 13", "2^70", "", uint8(255), rest)
	}
	f.Fuzz(func(t *testing.T, base, exp, mod string, method uint8, rest string) {
		form := url.Values{"base": {base}, "exp": {exp}}
		if mod != "" {
			form.Set("mod", mod)
		}
		if methods := explain.Methods(); int(method) < len(methods) {
			form.Set("method", methods[method].Name)
		}
		body := form.Encode() + rest
		tracer := newTracer()
		tracer.timeout = 200 * time.Millisecond
		w := serve(tracer, post(body))
		form, err := url.ParseQuery(body)
		switch {
		case w.Code == http.StatusServiceUnavailable,
			w.Code == http.StatusRequestEntityTooLarge && len(body) > maxRequestBytes,
			w.Code == http.StatusBadRequest && err != nil:
			return
		case w.Code != http.StatusOK || err != nil:
			t.Fatalf("%q: got %d %q", body, w.Code, w.Body)
		}
		var a struct {
			Faults map[string]string
			Trace  *outcome
		}
		if err := json.Unmarshal(w.Body.Bytes(), &a); err != nil || (a.Trace == nil) == (len(a.Faults) == 0) {
			t.Fatalf("%q: got %.200q, %v", body, w.Body, err)
		}
		for field, message := range a.Faults {
			if message == "" || !form.Has(field) && field != "method" && field != "width" {
				t.Fatalf("%q: the field %q has the fault %q", body, field, message)
			}
		}
		if a.Trace != nil {
			a.Trace.check(t, form)
		}
	})
}

// An outcome is the part of a trace that math/big can confirm.
type outcome struct {
	Base, Exp, Mod, Result string
	Symbolic               bool
}

func (o *outcome) check(t *testing.T, form url.Values) {
	number := func(field, shown string) *big.Int {
		n, _ := new(big.Int).SetString(shown, 10)
		typed, plain := new(big.Int).SetString(form.Get(field), 10)
		if (n != nil) != form.Has(field) || plain && (n.CmpAbs(typed) != 0 || field != "mod" && n.Sign() != typed.Sign()) {
			t.Fatalf("%v: the %s is shown as %q", form, field, shown)
		}
		return n
	}
	x, y, m := number("base", o.Base), number("exp", o.Exp), number("mod", o.Mod)
	var want string
	switch {
	case o.Symbolic:
		return
	case m == nil && y.Sign() < 0:
		want = new(big.Rat).SetFrac(big.NewInt(1), x.Exp(x, y.Neg(y), nil)).RatString()
	default:
		want = new(big.Int).Exp(x, y, m).String()
	}
	if o.Result != want {
		t.Fatalf("%v: got %s, want %s", form, o.Result, want)
	}
}
