package main

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"
	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

// sqlx would call a column without a field an error.
var sqlxDB = sqlx.MustOpen("sqlite3", ":memory:").Unsafe()

// Each use gets a database of its own, since a panic can leave the connection taken.
func openGorm() (*gorm.DB, func()) {
	db, err := gorm.Open(sqlite.Open(":memory:"), &gorm.Config{Logger: logger.Discard, SkipDefaultTransaction: true})
	if err != nil {
		panic(err)
	}
	pool, _ := db.DB()
	// Closing waits for a connection that is taken.
	return db, func() { go pool.Close() }
}

func selectProbe(column string) string { return fmt.Sprintf("SELECT %d AS %q", probe, column) }

func sqlxScan(column string, into any) error { return sqlxDB.Get(into, selectProbe(column)) }

func gormScan(column string, into any) error {
	db, closeDB := openGorm()
	defer closeDB()
	// gorm would scan a single column into the value as a whole.
	return db.Raw(selectProbe(column) + ", 0 AS other").Scan(into).Error
}

// sqlxEntries binds each name that sqlx knows, and that stands for a number.
func sqlxEntries(value any) (entries []entry, err error) {
	for name, field := range sqlxDB.Mapper.TypeMap(reflect.TypeOf(value)).Names {
		if field.Field.Type.Kind() != reflect.Int {
			continue
		}
		query, arguments, err := sqlxDB.BindNamed("SELECT :"+name, value)
		var number int
		if err == nil {
			err = sqlxDB.Get(&number, query, arguments...)
		}
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{name, number})
	}
	return entries, nil
}

// gormEntries inserts the value into a table that has the columns of its schema, and reads the row back.
func gormEntries(value any) ([]entry, error) {
	db, closeDB := openGorm()
	defer closeDB()
	pointer := reflect.New(reflect.TypeOf(value))
	pointer.Elem().Set(reflect.ValueOf(value))
	statement := gorm.Statement{DB: db}
	if err := statement.Parse(pointer.Interface()); err != nil {
		return nil, err
	}
	columns := slices.Collect(maps.Keys(statement.Schema.FieldsByDBName))
	if len(columns) == 0 {
		return nil, nil
	}
	db.Exec("CREATE TABLE subject (" + strings.Join(columns, " INTEGER, ") + " INTEGER)")
	if err := db.Table("subject").Create(pointer.Interface()).Error; err != nil {
		return nil, err
	}
	row := map[string]any{}
	err := db.Table("subject").Take(&row).Error
	return mapEntries(row), err
}
