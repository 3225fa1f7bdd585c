package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The presentations of the methods that write the exponent as a sum of terms.

// listEnds is how many windows or digits an abridged list keeps at each end.
const listEnds = 8

func (d *document) fixedWindows(t *Trace) {
	var windows []string
	for end := len(t.Bits); end > 0; end -= t.Width {
		windows = append(windows, "["+t.Bits[max(end-t.Width, 0):end]+"]")
	}
	slices.Reverse(windows)
	d.say("The windows are the digits of the exponent in base %d.", 1<<t.Width)
	d.display(strings.Join(t.elide(windows, listEnds), " "))
	d.horner(t)
}

func (d *document) slidingWindows(t *Trace) {
	d.say("Each window is as long as it can be, up to %s. The zeros between windows cost only squarings.", counted(uint64(t.Width), "bit"))
	d.display(t.digitString(func(digit int) string { return fmt.Sprintf("[%b]", digit) }))
	d.horner(t)
}

func (d *document) signedDigits(t *Trace) {
	d.say("Of any %d digits in a row at most one is not 0. From the highest down, they are:", t.Width)
	d.display(t.digitString(strconv.Itoa))
	d.horner(t)
}

// digitString writes the terms in their places, with a 0 for each place between them.
func (t *Trace) digitString(write func(digit int) string) string {
	var places []string
	for i, term := range t.Terms {
		places = append(places, write(term.Digit))
		zeros := term.Bit
		if i+1 < len(t.Terms) {
			zeros -= t.Terms[i+1].Bit + t.Terms[i+1].Span
		}
		places = append(places, slices.Repeat([]string{"0"}, zeros)...)
	}
	return strings.Join(t.elide(places, 2*listEnds), " ")
}

// horner lays out the sum of the terms, the table of powers, and the steps.
func (d *document) horner(t *Trace) {
	var terms []string
	for _, term := range t.Terms {
		terms = append(terms, fmt.Sprintf("%d · 2^%d", term.Digit, term.Bit))
	}
	d.display(t.size() + " = " + sum(t.elide(terms, listEnds/2)...))

	d.heading("The table")
	d.say("The table goes no further than the largest digit in use. The result starts as the power for the first digit, is squared once for each place after it, and is multiplied by the power for each other digit.")
	tab := d.table(numbers("digit"), words("power"), numbers(t.reduced()))
	for i, s := range t.Steps {
		if i > 0 && t.Steps[i-1].Span == 0 { // the gap may start within the table
			t.markGap(tab, i)
		}
		if s.Span > 0 || s.Register == 0 {
			continue
		}
		digit := s.Z.Exp
		if t.negative() { // the digits are those of the inverse's exponent
			digit = strings.TrimPrefix("-"+digit, "--")
		}
		if t.Symbolic {
			s.Z.Value = ""
		}
		tab.add(digit, t.named(s.Z), s.Z.Value)
	}
	tab.dropEmptyColumns()

	d.steps(t)
	for _, s := range t.Steps {
		if s.Op == "copy" && s.Span > 0 && strings.TrimPrefix(s.Z.Exp, "-") != strconv.Itoa(t.Terms[0].Digit) {
			d.say("The first digit is 1, and the table has its square already. Taking that saves the first squaring.")
		}
	}
}
