package explain

import (
	"slices"
	"strconv"
	"strings"
)

// The presentations of the methods that read one bit at a time.

// rightToLeft lays out the halve-and-square table. A row begins with the step
// that writes the base's register, and has a second step if n is odd.
func (d *document) rightToLeft(t *Trace) {
	d.say("Strike out the rows where n is even. The answer is the product of the bases that are left.")
	tab := d.table(numbers("n"), numbers("base"), numbers("result"), words("result · base^n, before the row"))
	var kept []string
	for i, s := range t.Steps {
		t.markGap(tab, i)
		switch {
		case s.Op == "invert":
		case s.Register == 1:
			tab.add(s.Rest, s.Z.Value, "", s.Invariant)
			tab.last().Struck = 2
		default:
			r := tab.last()
			r.Struck, r.Cells[2] = 0, s.Z.Value
			kept = append(kept, factor(r.Cells[1]))
		}
	}
	if len(kept) > 1 && t.Abridged.Steps == 0 {
		d.display(strings.Join(kept, " · ") + t.equals() + t.Answer)
	}
	d.steps(t)
}

// leftToRight spells the steps as letters, a group for each bit.
func (d *document) leftToRight(t *Trace) {
	var groups, names, exponents []string
	for i, s := range t.Steps {
		if i > 0 && i == t.Abridged.At {
			groups = append(groups, "…")
		}
		switch s.Op {
		case "invert":
			continue
		case "square":
			groups, names = append(groups, "S"), append(names, s.Op)
		case "multiply":
			groups[len(groups)-1], names = "SM", append(names, s.Op)
		}
		exponents = append(exponents, s.Z.Exp)
	}
	d.say("Drop the leading 1. Write S, for square, in place of each 0, and SM, for square and multiply, in place of each 1.")
	d.display(strings.Join(groups, " "))
	if len(t.Bits) <= fewBits {
		d.say("That is %s.", strings.Join(names, ", "))
		d.say("The exponent goes through %s.", strings.Join(exponents, ", "))
	}
	d.steps(t)
}

// halving lists the calls, which are the rounds of the working in reverse.
func (d *document) halving(t *Trace) {
	d.heading("Going down")
	tab := d.table(numbers("depth"), words("call"), words("exponent"), words("returns"))
	x := t.Symbol
	deepest := t.Start
	for i, s := range t.Steps {
		t.markGap(tab, i)
		switch s.Op {
		case "invert":
			deepest = s.Z
			x = t.named(s.Z)
		case "copy":
			tab.add(strconv.Itoa(len(t.Bits)-1), t.named(deepest), "", x)
		case "square":
			tab.add(strconv.Itoa(s.Bit), t.named(s.Z), "even", raise(t.named(s.X), "2"))
		case "multiply":
			call := tab.last().Cells
			call[1], call[2], call[3] = t.named(s.Z), "odd", call[3]+" · "+x
		}
	}
	slices.Reverse(tab.Rows)
	d.heading("Coming back")
	d.say("Nothing is multiplied on the way down. As the calls return, the one at depth i does the steps for bit i.")
	d.stepTable(t)
}

// ladder lays out the pair after each bit. A bit ends with its squaring.
func (d *document) ladder(t *Trace) {
	d.say("For a 0, R1 becomes R0 · R1 and R0 is squared. For a 1, R0 becomes R0 · R1 and R1 is squared.")
	tab := d.table(numbers("bit"), numbers("is"), numbers("k"), numbers("R0 = x^k"), numbers("R1 = x^(k+1)"))
	pair := [2]Power{t.Start}
	for i, s := range t.Steps {
		t.markGap(tab, i)
		if pair[s.Register] = s.Z; s.Op == "square" {
			tab.add(strconv.Itoa(s.Bit), t.bit(s.Bit), strings.TrimPrefix(pair[0].Exp, "-"), pair[0].Value, pair[1].Value)
		}
	}
	d.steps(t)
}
