package api_test

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// surface is all that a package offers, one line for each thing that a program can rely on. A compatible change only
// adds lines. So parameters have no names here, and an interface is one line, as a new method breaks its implementers.
type surface struct {
	*types.Package
	lines  []string
	leaks  []string // the lines that mention a hidden type
	hidden bool     // whether the line being written does
}

func describe(p *types.Package) *surface {
	s := &surface{Package: p}
	for _, name := range p.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch o := p.Scope().Lookup(name).(type) {
		case *types.Const:
			s.add("const %s %s%s", name, s.word(o.Type()), value(o))
		case *types.Var:
			s.add("var %s %s", name, s.word(o.Type()))
		case *types.Func:
			s.add("func %s%s%s", name, s.typeParameters(o.Signature().TypeParams()), s.signature(o.Signature()))
		case *types.TypeName:
			s.addType(o)
		}
	}
	return s
}

// value is left out for a format's number, which a later release may raise, and for a default, which it may tune.
func value(c *types.Const) string {
	if strings.HasSuffix(c.Name(), "Format") || strings.HasPrefix(c.Name(), "Default") {
		return ""
	}
	v := c.Val()
	if whole := constant.ToInt(v); whole.Kind() == constant.Int {
		v = whole
	}
	return " = " + v.ExactString()
}

func (s *surface) add(format string, args ...any) {
	line := strings.TrimPrefix(s.Path(), module) + ": " + fmt.Sprintf(format, args...)
	if s.lines = append(s.lines, line); s.hidden {
		s.leaks, s.hidden = append(s.leaks, line), false
	}
}

func (s *surface) addType(o *types.TypeName) {
	named, ok := o.Type().(*types.Named)
	if !ok {
		s.add("type %s = %s", o.Name(), s.word(o.Type()))
		return
	}
	head := o.Name() + s.typeParameters(named.TypeParams())
	if _, isStruct := named.Underlying().(*types.Struct); isStruct {
		s.add("type %s struct", head)
	} else {
		s.add("type %s %s", head, s.word(named.Underlying()))
	}
	for _, field := range fields(named, nil) {
		if found, _, _ := types.LookupFieldOrMethod(named, true, s.Package, field.Name()); found == field {
			s.add("field %s.%s %s", o.Name(), field.Name(), s.word(field.Type()))
		}
	}
	byValue := types.NewMethodSet(named)
	for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
		if f, receiver := method.Obj().(*types.Func), o.Name(); f.Exported() {
			if byValue.Lookup(nil, f.Name()) == nil {
				receiver = "(*" + receiver + ")"
			}
			s.add("method %s.%s%s", receiver, f.Name(), s.signature(f.Signature()))
		}
	}
}

// fields lists a struct's exported fields, with those of the structs that it embeds.
func fields(t types.Type, within []types.Type) (all []*types.Var) {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	structure, ok := t.Underlying().(*types.Struct)
	if !ok || slices.Contains(within, t) {
		return nil
	}
	for field := range structure.Fields() {
		if field.Exported() {
			all = append(all, field)
		}
		if field.Embedded() {
			all = append(all, fields(field.Type(), append(within, t))...)
		}
	}
	return all
}

// word writes a type, with no aliases and no names of parameters.
func (s *surface) word(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return s.name(t)
	case *types.Pointer:
		return "*" + s.word(t.Elem())
	case *types.Slice:
		return "[]" + s.word(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), s.word(t.Elem()))
	case *types.Map:
		return "map[" + s.word(t.Key()) + "]" + s.word(t.Elem())
	case *types.Chan:
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + s.word(t.Elem())
	case *types.Signature:
		return "func" + s.signature(t)
	case *types.Interface:
		if t.Empty() {
			return "any"
		}
		if t.IsMethodSet() {
			var methods []string
			for f := range t.Methods() {
				methods = append(methods, f.Name()+s.signature(f.Signature()))
			}
			return "interface{ " + strings.Join(methods, "; ") + " }"
		}
	}
	return types.TypeString(t, s.qualifier)
}

func (s *surface) qualifier(p *types.Package) string {
	if p == s.Package {
		return ""
	}
	return strings.TrimPrefix(p.Path(), module)
}

func (s *surface) name(t *types.Named) string {
	o, name := t.Obj(), t.Obj().Name()
	if o.Pkg() != nil {
		name = strings.TrimPrefix(s.qualifier(o.Pkg())+"."+name, ".")
		s.hidden = s.hidden || !o.Exported() || isInternal(o.Pkg().Path())
	}
	var arguments []string
	for argument := range t.TypeArgs().Types() {
		arguments = append(arguments, s.word(argument))
	}
	return name + bracket(arguments)
}

func (s *surface) typeParameters(list *types.TypeParamList) string {
	var words []string
	for p := range list.TypeParams() {
		words = append(words, p.Obj().Name()+" "+s.word(p.Constraint()))
	}
	return bracket(words)
}

func bracket(words []string) string {
	if len(words) == 0 {
		return ""
	}
	return "[" + strings.Join(words, ", ") + "]"
}

func (s *surface) signature(f *types.Signature) string {
	list := func(tuple *types.Tuple) (words []string) {
		for v := range tuple.Variables() {
			words = append(words, s.word(v.Type()))
		}
		return words
	}
	parameters, results := list(f.Params()), strings.Join(list(f.Results()), ", ")
	if last := len(parameters) - 1; f.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	if f.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace("(" + strings.Join(parameters, ", ") + ") " + results)
}

func TestEveryKindOfNameHasItsLine(t *testing.T) {
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "p.go", `package p
		type Kind uint8
		const ( First Kind = 1 << iota; Second; third; Name = "n"; PlanFormat = 1 )
		var Default = map[Kind][]*Box[int]{}
		type inner struct{ Promoted, Shadowed int }
		func (inner) Lent() {}
		type Box[T any] struct{ *inner; Shadowed T; private int; Leak <-chan inner }
		func (b *Box[T]) Put(key string, values ...T) (n int, err error) { return }
		type Closer interface{ Close(why func(code int)) error }
		type Other = Kind
		func Sum[N ~int | ~int64](numbers [2]N) N { return 0 }`, 0)
	require.NoError(t, err)
	p, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
	require.NoError(t, err)

	s := describe(p)
	assert.ElementsMatch(t, []string{
		"p: type Kind uint8", "p: const First Kind = 1", "p: const Second Kind = 2", `p: const Name untyped string = "n"`,
		"p: const PlanFormat untyped int", "p: var Default map[Kind][]*Box[int]",
		"p: type Box[T any] struct", "p: field Box.Promoted int", "p: field Box.Shadowed T", "p: field Box.Leak <-chan inner",
		"p: method Box.Lent()", "p: method (*Box).Put(string, ...T) (int, error)",
		"p: type Closer interface{ Close(func(int)) error }", "p: type Other = Kind", "p: func Sum[N ~int | ~int64]([2]N) N",
	}, s.lines)
	assert.Equal(t, []string{"p: field Box.Leak <-chan inner"}, s.leaks)
}
