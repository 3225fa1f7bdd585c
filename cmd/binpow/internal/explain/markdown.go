package explain

import (
	"io"
	"strings"
)

// WriteMarkdown writes the working as GitHub-flavoured Markdown.
func (t *Trace) WriteMarkdown(w io.Writer) error {
	d := layOut(t)
	parts := []string{"# " + markdown(d.Title)}
	for _, b := range d.Blocks {
		switch {
		case b.Heading != "":
			parts = append(parts, "## "+markdown(b.Heading))
		case b.Paragraph != "":
			parts = append(parts, markdown(b.Paragraph))
		case b.Display != "":
			parts = append(parts, "> "+markdown(b.Display))
		default:
			parts = append(parts, markdownTable(b.Table))
		}
	}
	return writeParts(w, parts)
}

var markdownEscaper = strings.NewReplacer("*", `\*`, "|", `\|`, "_", `\_`, "<", "&lt;")

func markdown(text string) string {
	return typeset(text, markdownEscaper.Replace, func(exp string) string { return "<sup>" + exp + "</sup>" })
}

func markdownTable(t *table) string {
	line := func(cells []string) string { return "| " + strings.Join(cells, " | ") + " |" }
	var titles, rules []string
	for _, c := range t.Columns {
		rule := ":--"
		if c.Numeric {
			rule = "--:"
		}
		titles, rules = append(titles, markdown(c.Title)), append(rules, rule)
	}
	lines := []string{line(titles), line(rules)}
	for _, r := range t.Rows {
		cells := make([]string, len(t.Columns))
		if r.Gap != "" {
			cells[0] = "*" + r.Gap + "*"
		}
		for i, cell := range r.Cells {
			if cells[i] = markdown(cell); i < r.Struck {
				cells[i] = "~~" + cells[i] + "~~"
			}
		}
		lines = append(lines, line(cells))
	}
	return strings.Join(lines, "\n")
}
