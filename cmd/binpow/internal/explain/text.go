package explain

import (
	"encoding/json"
	"io"
	"strings"
	"unicode/utf8"
)

// WriteJSON writes the trace itself.
func (t *Trace) WriteJSON(w io.Writer) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(t)
}

// WriteText writes the working for a terminal or a plain file, with no escape
// sequences. What is struck out stands between pairs of tildes.
func (t *Trace) WriteText(w io.Writer) error {
	d := layOut(t)
	parts := []string{underline(d.Title, "=")}
	for _, b := range d.Blocks {
		switch {
		case b.Heading != "":
			parts = append(parts, underline(b.Heading, "-"))
		case b.Paragraph != "":
			parts = append(parts, wrap(b.Paragraph, ""))
		case b.Display != "":
			parts = append(parts, wrap(b.Display, "    "))
		default:
			parts = append(parts, textTable(b.Table))
		}
	}
	return writeParts(w, parts)
}

// writeParts writes the parts with an empty line between them.
func writeParts(w io.Writer, parts []string) error {
	_, err := io.WriteString(w, strings.Join(parts, "\n\n")+"\n")
	return err
}

func underline(text, rule string) string {
	return text + "\n" + strings.Repeat(rule, utf8.RuneCountInString(text))
}

// wrap fills lines. It never breaks a number, so that one can be copied.
func wrap(text, indent string) string {
	const lineLength = 80
	var b strings.Builder
	length := 0
	for word := range strings.FieldsSeq(text) {
		n, before := utf8.RuneCountInString(word), " "
		switch {
		case length == 0:
			before, length = indent, len(indent)
		case length+1+n > lineLength:
			before, length = "\n"+indent, len(indent)
		default:
			length++
		}
		b.WriteString(before + word)
		length += n
	}
	return b.String()
}

func textTable(t *table) string {
	const strike = "~~"
	widths, struck := t.widths(), 0
	header := row{}
	for _, c := range t.Columns {
		header.Cells = append(header.Cells, c.Title)
	}
	for _, r := range t.Rows {
		struck = max(struck, r.Struck)
	}

	var lines []string
	for _, r := range append([]row{header}, t.Rows...) {
		var line strings.Builder
		if r.Gap != "" {
			line.WriteString("  … " + r.Gap + " …")
		}
		for i, cell := range r.Cells {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			// The other rows leave room for the tildes, so that digits stay in line.
			if i < r.Struck {
				cell = strike + cell + strike
			} else if i < struck {
				cell = "  " + cell + "  "
			}
			if t.Columns[i].Numeric {
				line.WriteString("  " + padding + cell)
			} else {
				line.WriteString("  " + cell + padding)
			}
		}
		lines = append(lines, strings.TrimRight(line.String(), " "))
	}
	return strings.Join(lines, "\n")
}
