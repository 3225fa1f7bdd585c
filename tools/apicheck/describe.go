package main

import (
	"fmt"
	"go/types"
	"strings"
)

// describe returns a line for each thing that a program can rely on. The names of
// parameters are not among those. An interface is one line, because a new method
// would break the types that implement it.
func describe(p *types.Package) (lines []string) {
	d := describer{p}
	emit := func(format string, args ...any) { lines = append(lines, p.Name()+": "+fmt.Sprintf(format, args...)) }
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		switch o := object.(type) {
		case *types.Const:
			emit("const %s %s = %s", name, d.text(o.Type()), o.Val().ExactString())
		case *types.Var:
			emit("var %s %s", name, d.text(o.Type()))
		case *types.Func:
			emit("func %s%s", name, d.signature(o.Signature()))
		case *types.TypeName:
			d.describeType(o, emit)
		}
	}
	return lines
}

type describer struct{ pkg *types.Package }

func (d describer) describeType(o *types.TypeName, emit func(string, ...any)) {
	named, ok := o.Type().(*types.Named)
	if !ok {
		emit("type %s = %s", o.Name(), d.text(types.Unalias(o.Type())))
		return
	}
	name := o.Name() + d.typeParameters(named.TypeParams())
	if s, ok := named.Underlying().(*types.Struct); ok {
		emit("type %s struct", name)
		if types.Comparable(named) {
			emit("type %s is comparable", name)
		}
		for field := range s.Fields() {
			if field.Exported() {
				emit("type %s has %s %s", name, field.Name(), d.text(field.Type()))
			}
		}
	} else {
		emit("type %s %s", name, d.text(named.Underlying()))
	}
	for method := range named.Methods() {
		if method.Exported() {
			emit("method (%s) %s%s", d.text(method.Signature().Recv().Type()), method.Name(), d.signature(method.Signature()))
		}
	}
}

func (d describer) text(t types.Type) string {
	switch t := t.(type) {
	case *types.Signature:
		return "func" + d.signature(t)
	case *types.Interface:
		if t.NumMethods() > 0 {
			var methods []string
			for method := range t.Methods() {
				methods = append(methods, method.Name()+d.signature(method.Signature()))
			}
			return "interface{" + strings.Join(methods, "; ") + "}"
		}
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p == d.pkg {
			return ""
		}
		return p.Name()
	})
}

func (d describer) signature(s *types.Signature) string {
	list := func(tuple *types.Tuple) (texts []string) {
		for v := range tuple.Variables() {
			texts = append(texts, d.text(v.Type()))
		}
		return texts
	}
	parameters := list(s.Params())
	if last := len(parameters) - 1; s.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := d.typeParameters(s.TypeParams()) + "(" + strings.Join(parameters, ", ") + ")"
	if s.Results().Len() > 0 {
		text += " (" + strings.Join(list(s.Results()), ", ") + ")"
	}
	return text
}

func (d describer) typeParameters(list *types.TypeParamList) string {
	if list.Len() == 0 {
		return ""
	}
	var texts []string
	for p := range list.TypeParams() {
		texts = append(texts, p.Obj().Name()+" "+d.text(p.Constraint()))
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
