package schemas

import (
	"cmp"
	"fmt"
	"reflect"
	"strings"
	"time"
)

// AnyTable is a [Table] of any row type.
type AnyTable interface {
	Describe() Description
}

// Description is what the reference says of a table.
type Description struct {
	Name    string
	Format  int
	Doc     string
	Columns []Column
}

// Column describes one column. The members of a nested struct follow it, with dotted names.
type Column struct {
	Name     string
	Type     string // as an analyst would say it: "decimal", "text", "list of int32"
	Optional bool
	Unit     string
	Doc      string
	Geometry string // the GeoParquet type of a WKB column
}

// Describe reads the table's columns from its row's tags.
func (t Table[Row]) Describe() Description {
	return Description{t.Name, t.Format, t.Doc, columnsOf(reflect.TypeFor[Row](), "")}
}

func columnsOf(row reflect.Type, prefix string) []Column {
	var columns []Column
	for _, field := range reflect.VisibleFields(row) {
		name, options, _ := strings.Cut(field.Tag.Get("parquet"), ",")
		if field.Anonymous || !field.IsExported() || name == "-" {
			continue
		}
		column := Column{
			Name:     prefix + cmp.Or(name, field.Name),
			Type:     typeName(field.Type),
			Optional: field.Type.Kind() == reflect.Pointer || strings.Contains(options, "optional"),
			Unit:     field.Tag.Get("unit"),
			Doc:      field.Tag.Get("doc"),
			Geometry: field.Tag.Get("geometry"),
		}
		if column.Geometry != "" {
			column.Type = "geometry"
		}
		columns = append(columns, column)
		if inner := element(field.Type); typeName(inner) == "struct" {
			columns = append(columns, columnsOf(inner, column.Name+".")...)
		}
	}
	return columns
}

// element is the type inside any pointers and lists.
func element(t reflect.Type) reflect.Type {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice {
		t = t.Elem()
	}
	return t
}

func typeName(t reflect.Type) string {
	switch {
	case t == reflect.TypeFor[Quantity]():
		return "decimal"
	case t == reflect.TypeFor[time.Time]():
		return "timestamp"
	case t == reflect.TypeFor[[]byte]():
		return "bytes"
	case t.Kind() == reflect.Pointer:
		return typeName(t.Elem())
	case t.Kind() == reflect.Slice:
		return "list of " + typeName(t.Elem())
	case t.Kind() == reflect.String:
		return "text"
	}
	return t.Kind().String()
}

// geoMetadata is the GeoParquet description of the WKB columns, or empty without any. It names no CRS, which means
// longitude and latitude on WGS84.
func geoMetadata(columns []Column) string {
	var primary string
	var entries []string
	for _, c := range columns {
		if c.Geometry != "" {
			primary = cmp.Or(primary, c.Name)
			entries = append(entries, fmt.Sprintf(`%q:{"encoding":"WKB","geometry_types":[%q]}`, c.Name, c.Geometry))
		}
	}
	if primary == "" {
		return ""
	}
	return fmt.Sprintf(`{"version":"1.1.0","primary_column":%q,"columns":{%s}}`, primary, strings.Join(entries, ","))
}
