package bot

import (
	"tablecall/engine"
	"tablecall/internal/league"
)

func tableCommand() *command {
	table := func(fits func(engine.Table) bool) option {
		return text("table").need().common().suggested(suggestTables(fits))
	}
	return &command{name: "table", staff: true, subs: []*command{
		{name: "add", run: addTable, about: whileLive, options: []option{text("name"), text("hall").suggested(suggestHalls())}},
		{name: "rename", run: renameTable, about: whileLive, options: []option{table(nil), text("name").need()}},
		{name: "close", run: closeTable, about: whileLive, options: []option{table(isInUse), flag("after_game")}},
		{name: "open", run: openTable, about: whileLive, options: []option{table(isClosed)}},
	}}
}

func isInUse(t engine.Table) bool  { return !t.Closed }
func isClosed(t engine.Table) bool { return t.Closed }

func addTable(c *call) (r reply, err error) {
	var add engine.AddTable
	if c.has("name") {
		if add.Name, err = placeName(c.text("name")); err != nil {
			return r, err
		}
	}
	if add.Hall, err = findHall(c.event, c.text("hall")); err != nil {
		return r, err
	}
	_, err = c.act(league.Do(add))
	return tell(c.t("reply.table_added", args{"Table": c.say().Table(engine.TableID(len(c.event.Tables)))})), err
}

// changeTable carries out an action on the table that the table option names.
func (c *call) changeTable(key string, action func(engine.TableID) engine.Action) (reply, error) {
	var table engine.TableID
	outcome, err := c.act(func(t *league.Turn) (_ engine.Action, err error) {
		table, err = findTable(c.voice(t.Event, c.lang), c.text("table"))
		return action(table), err
	})
	if outcome.Has(engine.FactRequeued) {
		key = "reply.table_cleared"
	}
	if outcome.Has(engine.FactTableClosed) && c.event.AllClosed(c.event.Tables[table-1].Hall) {
		c.footnotes = append(c.footnotes, "⚠️ "+c.t("reply.all_closed"))
	}
	return tell(c.t(key, args{"Table": c.say().Table(table)})), err
}

func renameTable(c *call) (reply, error) {
	name, err := placeName(c.text("name"))
	if err != nil {
		return reply{}, err
	}
	return c.changeTable("reply.table_renamed", func(t engine.TableID) engine.Action { return engine.RenameTable{Table: t, Name: name} })
}

func closeTable(c *call) (reply, error) {
	return c.changeTable("reply.table_closed", func(t engine.TableID) engine.Action {
		return engine.CloseTable{Table: t, AfterGame: c.flag("after_game")}
	})
}

func openTable(c *call) (reply, error) {
	return c.changeTable("reply.table_opened", func(t engine.TableID) engine.Action { return engine.OpenTable{Table: t} })
}
