package engine

import (
	"slices"
	"strconv"
	"strings"

	"tablecall/engine/rules"
)

// TableID counts an event's tables from 1: table id is State.Tables[id-1].
type TableID int

// Table is a place for one game at a time.
type Table struct {
	// Name is unique in its hall, and a number unless staff chose another.
	Name   string `json:"name"`
	Hall   int    `json:"hall,omitempty"`
	Closed bool   `json:"closed,omitempty"`
	// Game is the game on the table, or 0.
	Game rules.GameID `json:"-"`
}

func (s *State) table(id TableID) *Table { return &s.Tables[id-1] }

// AllClosed reports whether a hall, or with 0 the event, has tables and none of them is open.
func (s *State) AllClosed(hall int) bool {
	return len(s.Tables) > 0 && !slices.ContainsFunc(s.Tables, func(t Table) bool { return !t.Closed && (hall == 0 || t.Hall == hall) })
}

func (s *State) existingTable(id TableID) (Table, error) {
	if err := s.require(SignUp, Running); err != nil {
		return Table{}, err
	}
	if id < 1 || int(id) > len(s.Tables) {
		return Table{}, refuse(NoSuchTable)
	}
	return *s.table(id), nil
}

// hallFor checks the hall that staff named for a table; they need not name the only one.
func (s *State) hallFor(hall int) (int, error) {
	switch {
	case hall < 0 || hall > len(s.Halls):
		return 0, refuse(NoSuchHall)
	case hall == 0 && len(s.Halls) > 1:
		return 0, refuse(WhichHall)
	}
	return max(hall, min(1, len(s.Halls))), nil
}

func (d *decision) setTables(tables []Table) error {
	if len(tables) > MaxTables {
		return &Refusal{Code: TooManyTables, Want: MaxTables}
	}
	for i := range tables {
		tables[i].Game = 0
	}
	if len(tables) == 0 {
		tables = nil
	}
	d.record(Fact{Kind: FactTablesSet, Tables: tables})
	return nil
}

func hasTable(tables []Table, hall int, name string) bool {
	return slices.ContainsFunc(tables, func(t Table) bool { return t.Hall == hall && strings.EqualFold(t.Name, name) })
}

func countTables(tables []Table, hall int) int {
	count := 0
	for _, t := range tables {
		if t.Hall == hall {
			count++
		}
	}
	return count
}

func withNumberedTable(tables []Table, hall int) []Table {
	number := countTables(tables, hall) + 1
	for hasTable(tables, hall, strconv.Itoa(number)) {
		number++
	}
	return append(tables, Table{Name: strconv.Itoa(number), Hall: hall})
}

// SetTables sets how many tables a hall, or an event without halls, has.
// Once play has started, tables are closed and not removed.
type SetTables struct{ Hall, Count int }

func (a SetTables) decide(d *decision) error {
	if err := d.require(SignUp, Running); err != nil {
		return err
	}
	hall, err := d.hallFor(a.Hall)
	have := countTables(d.Tables, hall)
	switch {
	case err != nil:
		return err
	case a.Count < 0 || a.Count > MaxTables:
		return &Refusal{Code: TooManyTables, Want: MaxTables}
	case a.Count == 0 && hall != 0:
		return refuse(HallNeedsTables)
	case a.Count < have && d.Status == Running:
		return refuse(CloseInstead)
	}
	tables := slices.Clone(d.Tables)
	for ; have < a.Count; have++ {
		tables = withNumberedTable(tables, hall)
	}
	for i := len(tables) - 1; have > a.Count; i-- {
		if tables[i].Hall == hall {
			tables = slices.Delete(tables, i, i+1)
			have--
		}
	}
	return d.setTables(tables)
}

// AddTable adds one table. With no name it gets the next number.
type AddTable struct {
	Name string
	Hall int
}

func (a AddTable) decide(d *decision) error {
	if err := d.require(SignUp, Running); err != nil {
		return err
	}
	hall, err := d.hallFor(a.Hall)
	switch {
	case err != nil:
		return err
	case a.Name == "":
		return d.setTables(withNumberedTable(slices.Clone(d.Tables), hall))
	case hasTable(d.Tables, hall, a.Name):
		return refuse(NameTaken)
	}
	return d.setTables(append(slices.Clone(d.Tables), Table{Name: a.Name, Hall: hall}))
}

// RenameTable gives a table another name.
type RenameTable struct {
	Table TableID
	Name  string
}

func (a RenameTable) decide(d *decision) error {
	table, err := d.existingTable(a.Table)
	if err != nil {
		return err
	}
	if !strings.EqualFold(table.Name, a.Name) && hasTable(d.Tables, table.Hall, a.Name) {
		return refuse(NameTaken)
	}
	tables := slices.Clone(d.Tables)
	tables[a.Table-1].Name = a.Name
	return d.setTables(tables)
}

// CloseTable takes a table out of use. Its game goes to the next free table,
// unless AfterGame lets it finish there.
type CloseTable struct {
	Table     TableID
	AfterGame bool
}

func (a CloseTable) decide(d *decision) error {
	table, err := d.existingTable(a.Table)
	if err != nil {
		return err
	}
	moves := table.Game != 0 && !a.AfterGame && d.play(table.Game).Claim == nil
	if table.Closed && !moves {
		return &Refusal{Code: TableIsClosed, Table: a.Table}
	}
	d.record(Fact{Kind: FactTableClosed, Table: a.Table})
	if moves {
		d.requeue(table.Game)
		d.notify(Notice{Kind: NoticeRequeued, Game: table.Game, Hall: table.Hall})
	}
	return nil
}

// OpenTable puts a closed table back in use.
type OpenTable struct{ Table TableID }

func (a OpenTable) decide(d *decision) error {
	table, err := d.existingTable(a.Table)
	if err != nil {
		return err
	}
	if !table.Closed {
		return &Refusal{Code: TableIsOpen, Table: a.Table}
	}
	d.record(Fact{Kind: FactTableOpened, Table: a.Table})
	return nil
}
