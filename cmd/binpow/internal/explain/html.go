package explain

import (
	_ "embed"
	"html/template"
	"io"
	"sync"
)

//go:embed page.html
var pageSource string

// page is parsed on first use, so that the other subcommands do not wait for it.
var page = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"math": htmlMath}).Parse(pageSource))
})

// WriteHTML writes the working as one page, which has no script and loads nothing.
func (t *Trace) WriteHTML(w io.Writer) error { return page().Execute(w, layOut(t)) }

// htmlMath escapes all of text, and adds only the tags that raise its exponents.
func htmlMath(text string) template.HTML {
	return template.HTML(typeset(text, template.HTMLEscapeString, func(exp string) string {
		return "<sup>" + template.HTMLEscapeString(exp) + "</sup>"
	}))
}
