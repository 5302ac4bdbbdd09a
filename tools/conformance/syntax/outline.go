package main

import (
	"go/ast"
	"go/token"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

var directions = map[ast.ChanDir]string{ast.SEND: "send", ast.RECV: "receive", ast.SEND | ast.RECV: "both"}

type outline struct{ strings.Builder }

type span struct{ start, end token.Pos }

func (s span) Pos() token.Pos { return s.start }
func (s span) End() token.Pos { return s.end }

func outlineOf(node ast.Node) string {
	var o outline
	o.write(node)
	return o.String()[1:]
}

func flag(text string, set bool) string {
	if set {
		return text
	}
	return ""
}

func each(list *ast.FieldList, write func(*ast.Field)) func() {
	return func() {
		if list != nil {
			for _, field := range list.List {
				write(field)
			}
		}
	}
}

// end leaves out trailing empty statements, which the lowered syntax does not have.
func end(node ast.Node) token.Pos {
	var colon token.Pos
	var statements []ast.Stmt
	switch n := node.(type) {
	case *ast.LabeledStmt:
		colon, statements = n.Colon, []ast.Stmt{n.Stmt}
	case *ast.CaseClause:
		colon, statements = n.Colon, n.Body
	case *ast.CommClause:
		colon, statements = n.Colon, n.Body
	default:
		return node.End()
	}
	for _, statement := range slices.Backward(statements) {
		if _, empty := statement.(*ast.EmptyStmt); !empty {
			return end(statement)
		}
	}
	return colon + 1
}

// span gives byte offsets. The file is the first of its set, so its positions start at 1.
func (o *outline) span(node ast.Node) string {
	return strconv.Itoa(int(node.Pos())-1) + "-" + strconv.Itoa(int(end(node))-1)
}

// node takes as children nodes, slices of nodes, and functions that write them.
func (o *outline) node(label string, node ast.Node, children ...any) {
	o.WriteString(" (" + label + "@" + o.span(node))
	for _, child := range children {
		value := reflect.ValueOf(child)
		switch {
		case child == nil || value.IsNil():
		case value.Kind() == reflect.Func:
			child.(func())()
		case value.Kind() == reflect.Slice:
			for index := range value.Len() {
				o.write(value.Index(index).Interface().(ast.Node))
			}
		default:
			o.write(child.(ast.Node))
		}
	}
	o.WriteString(")")
}

func (o *outline) binary(node *ast.BinaryExpr) {
	var operands []ast.Expr
	var operators []string
	var left ast.Expr = node
	for run, ok := node, true; ok && run.Op.Precedence() == node.Op.Precedence(); run, ok = left.(*ast.BinaryExpr) {
		operands, operators, left = append(operands, run.Y), append(operators, run.Op.String()), run.X
	}
	operands = append(operands, left)
	slices.Reverse(operands)
	slices.Reverse(operators)
	o.node("binary "+strings.Join(operators, " "), node, operands)
}

func (o *outline) signature(node *ast.FuncType, start token.Pos) {
	label := "funcType " + strconv.Itoa(len(node.Params.List))
	o.node(label, span{start, node.End()}, each(node.Params, o.param), each(node.Results, o.param))
}

func (o *outline) param(field *ast.Field) {
	if dots, variadic := field.Type.(*ast.Ellipsis); variadic {
		o.node("param variadic", field, field.Names, dots.Elt)
	} else {
		o.node("param", field, field.Names, field.Type)
	}
}

func (o *outline) interfaceElement(field *ast.Field) {
	if field.Names == nil {
		o.write(field.Type)
	} else {
		o.node("methodSpec", field, field.Names, field.Type)
	}
}

func (o *outline) write(node ast.Node) {
	switch n := node.(type) {
	case *ast.Ident:
		o.WriteString(" " + n.Name + "@" + o.span(n))
	case *ast.BasicLit:
		o.node("basicLit "+strings.ToLower(n.Kind.String()), n)
	case *ast.CompositeLit:
		o.node("compositeLit", n, n.Type, n.Elts)
	case *ast.KeyValueExpr:
		o.node("keyValue", n, n.Key, n.Value)
	case *ast.FuncLit:
		o.node("funcLit", n, n.Type, n.Body)
	case *ast.ParenExpr:
		o.node("paren", n, n.X)
	case *ast.SelectorExpr:
		o.node("selector", n, n.X, n.Sel)
	case *ast.IndexExpr:
		o.node("index", n, n.X, n.Index)
	case *ast.IndexListExpr:
		o.node("index", n, n.X, n.Indices)
	case *ast.SliceExpr:
		o.node("sliceExpr", n, n.X, n.Low, n.High, n.Max)
	case *ast.TypeAssertExpr:
		o.node("typeAssertion", n, n.X, n.Type)
	case *ast.CallExpr:
		o.node("call"+flag(" spread", n.Ellipsis.IsValid()), n, n.Fun, n.Args)
	case *ast.StarExpr:
		o.node("unary *", n, n.X)
	case *ast.UnaryExpr:
		o.node("unary "+n.Op.String(), n, n.X)
	case *ast.BinaryExpr:
		o.binary(n)
	case *ast.ArrayType:
		switch n.Len.(type) {
		case nil:
			o.node("sliceType", n, n.Elt)
		case *ast.Ellipsis:
			o.node("arrayType", n, n.Elt)
		default:
			o.node("arrayType", n, n.Len, n.Elt)
		}
	case *ast.MapType:
		o.node("mapType", n, n.Key, n.Value)
	case *ast.ChanType:
		o.node("chanType "+directions[n.Dir], n, n.Value)
	case *ast.FuncType:
		o.signature(n, n.Pos())
	case *ast.StructType:
		o.node("structType", n, each(n.Fields, func(field *ast.Field) {
			o.node("fieldDecl", field, field.Names, field.Type, field.Tag)
		}))
	case *ast.InterfaceType:
		o.node("interfaceType", n, each(n.Methods, o.interfaceElement))
	case *ast.FuncDecl:
		signature := func() { o.signature(n.Type, n.Type.Params.Pos()) }
		o.node("funcDecl", n, each(n.Recv, o.param), n.Name, each(n.Type.TypeParams, o.param), signature, n.Body)
	case *ast.TypeSpec:
		o.node("typeSpec"+flag(" alias", n.Assign.IsValid()), n, n.Name, each(n.TypeParams, o.param), n.Type)
	case *ast.ValueSpec:
		o.node("valueSpec "+strconv.Itoa(len(n.Values)), n, n.Names, n.Type, n.Values)
	case *ast.BlockStmt:
		o.node("block", n, n.List)
	case *ast.DeclStmt:
		o.node("declStmt", n, n.Decl.(*ast.GenDecl).Specs)
	case *ast.ExprStmt:
		o.node("exprStmt", n, n.X)
	case *ast.SendStmt:
		o.node("send", n, n.Chan, n.Value)
	case *ast.IncDecStmt:
		o.node("assign 1"+n.Tok.String(), n, n.X)
	case *ast.AssignStmt:
		o.node("assign "+strconv.Itoa(len(n.Lhs))+n.Tok.String(), n, n.Lhs, n.Rhs)
	case *ast.GoStmt:
		o.node("goOrDefer go", n, n.Call)
	case *ast.DeferStmt:
		o.node("goOrDefer defer", n, n.Call)
	case *ast.ReturnStmt:
		o.node("return", n, n.Results)
	case *ast.BranchStmt:
		label := ""
		if n.Label != nil {
			label = " " + n.Label.Name
		}
		o.node("branch "+n.Tok.String()+label, n)
	case *ast.LabeledStmt:
		o.node("labeled "+n.Label.Name, n, n.Stmt)
	case *ast.IfStmt:
		o.node("if", n, n.Init, n.Cond, n.Body, n.Else)
	case *ast.ForStmt:
		o.node("for"+flag(" init", n.Init != nil)+flag(" post", n.Post != nil), n, n.Init, n.Cond, n.Post, n.Body)
	case *ast.RangeStmt:
		o.node("range"+flag(" defines", n.Tok == token.DEFINE), n, n.Key, n.Value, n.X, n.Body)
	case *ast.SwitchStmt:
		o.node("switch", n, n.Init, n.Tag, n.Body.List)
	case *ast.TypeSwitchStmt:
		switch guard := n.Assign.(type) {
		case *ast.AssignStmt:
			o.node("typeSwitch", n, n.Init, guard.Lhs, guard.Rhs[0].(*ast.TypeAssertExpr).X, n.Body.List)
		case *ast.ExprStmt:
			o.node("typeSwitch", n, n.Init, guard.X.(*ast.TypeAssertExpr).X, n.Body.List)
		}
	case *ast.CaseClause:
		o.node("caseClause", n, n.List, n.Body)
	case *ast.SelectStmt:
		o.node("select", n, n.Body.List)
	case *ast.CommClause:
		o.node("commClause"+flag(" default", n.Comm == nil), n, n.Comm, n.Body)
	}
}
