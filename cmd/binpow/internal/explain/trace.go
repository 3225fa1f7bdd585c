package explain

// A Trace is the working of one power, as plain data. Numbers that may be long
// are decimal strings, or fractions such as "-1/8". Base, Exp, Mod, Bits and
// Result are whole; any other string may hold abridged numbers.
//
// Text is plain. A caret raises the number, letter or bracket that follows it.
type Trace struct {
	Base string `json:"base"`
	Exp  string `json:"exp"`
	Mod  string `json:"mod,omitempty"` // without its sign
	Bits string `json:"bits"`          // |Exp| in binary, highest bit first

	// Result is what the steps came to. If Symbolic is set it is too long to
	// compute, and it and every other value are written as powers.
	Result   string `json:"result"`
	Symbolic bool   `json:"symbolic"`

	Question string   `json:"question"` // "7^100 mod 13"
	Answer   string   `json:"answer"`   // Result, abridged
	Symbol   string   `json:"symbol"`   // what the working calls the reduced base: "7", "(-3)" or "b"
	Notes    []string `json:"notes"`    // on whatever is unusual in the problem

	Method Method `json:"method"`          // never "cheapest", but the one that it chose
	Width  int    `json:"width,omitempty"` // of the windows, if the method has them
	Terms  []Term `json:"terms,omitempty"` // all of them, highest first, if the method has windows

	Start    Power       `json:"start"` // the first power: the base, reduced
	Steps    []Step      `json:"steps"` // none if Exp is 0
	Abridged Abridgement `json:"abridged"`

	Counts   Counts `json:"counts"`
	Repeated string `json:"repeated"` // the steps that repeated multiplication would take

	Comparison []Cost        `json:"comparison,omitempty"`
	Words      *WordProducts `json:"words,omitempty"`
}

// A Power is the base raised to Exp, which is negative for a power of its inverse.
type Power struct {
	Exp   string `json:"exp"`
	Value string `json:"value"`
}

// A Step is one operation that ran: Z = X, X·X, X·Y or 1/X.
type Step struct {
	// Op is "copy", "square", "multiply" or "invert". A copy is free, so
	// Counts.Total numbers the other steps from 1.
	Op       string `json:"op"`
	Register int    `json:"register"` // that Z went to; the result is in 0

	// The step serves the Span bits of the exponent from position Bit up, where
	// the lowest is 0. If it serves none, Bit is -1 and Span is 0. The top
	// signed digit may lie one place above the highest bit.
	Bit  int `json:"bit"`
	Span int `json:"span"`

	X Power `json:"x"`
	Y Power `json:"y,omitzero"` // of a product; for a square it is X
	Z Power `json:"z"`

	Product string `json:"product,omitempty"` // X·Y before reduction, under a modulus
	High    string `json:"high,omitempty"`    // Product / 2^64, for the multiplier "wide"
	Low     string `json:"low,omitempty"`     // Product mod 2^64, likewise

	// The state after the step. Rest is set only from right to left, where it
	// is the n of the invariant.
	Counts    Counts `json:"counts"`
	Invariant string `json:"invariant"`
	Rest      string `json:"rest,omitempty"`
}

// A Term is one window. |Exp| is the sum of Digit·2^Bit over all the terms.
type Term struct {
	Digit int `json:"digit"`
	Bit   int `json:"bit"`
	Span  int `json:"span"`
}

// Counts are numbers of operations.
type Counts struct {
	Squarings       uint64 `json:"squarings"`
	Multiplications uint64 `json:"multiplications"`
	Inversions      uint64 `json:"inversions"`
	Total           uint64 `json:"total"`
}

// An Abridgement says what a trace leaves out. The steps that serve one bit are
// kept or left out together.
type Abridgement struct {
	Steps uint64 `json:"steps"` // how many operations are left out
	At    int    `json:"at"`    // the index in Trace.Steps of the first step after them, or 0

	// Digits is 0 if every number is whole. Otherwise those with more digits
	// are written as their two ends and their length: 123456…789012[617].
	Digits int `json:"digits"`
}

// A Cost is what one method would spend on the exponent. The counts are strings
// because that of repeated multiplication is as long as the exponent.
type Cost struct {
	Method          string `json:"method"`
	Width           int    `json:"width,omitempty"`
	Squarings       string `json:"squarings"`
	Multiplications string `json:"multiplications"`
	Inversions      string `json:"inversions"`
	Total           string `json:"total"`
	Obstacle        string `json:"obstacle,omitempty"` // why it cannot run on this problem
}

// WordProducts tells how products were taken under a modulus of one word.
type WordProducts struct {
	Multiplier  string `json:"multiplier,omitempty"` // the one that ran, if one was asked for
	Description string `json:"description,omitempty"`

	// Doublings is the peasant's table for the largest product. Its first row holds the factors.
	Doublings []Doubling `json:"doublings,omitempty"`

	Verdicts []Verdict `json:"verdicts,omitempty"` // on every multiplier, for a comparison
}

// A Doubling is a row of the peasant's table. Double is added to Sum if Half is odd.
type Doubling struct {
	Half   uint64 `json:"half,string"`
	Double uint64 `json:"double,string"`
	Sum    uint64 `json:"sum,string"`
}

// A Verdict says whether a multiplier can take every product under the modulus.
type Verdict struct {
	Multiplier string `json:"multiplier"`
	Works      bool   `json:"works"`
	Reason     string `json:"reason"`
}
