package roster_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"testing"

	"github.com/xuri/excelize/v2"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// saved returns a workbook with rows from B2 down on its second sheet, after edit has changed it.
func saved(t testing.TB, edit func(*excelize.File) error, rows ...[]any) string {
	t.Helper()
	f := excelize.NewFile()
	must(t, f.SetCellValue("Sheet1", "A1", "Fees are due on Friday"))
	_, err := f.NewSheet("List")
	must(t, err)
	for i, row := range rows {
		must(t, f.SetSheetRow("List", fmt.Sprint("B", i+2), &row))
	}
	if edit != nil {
		must(t, edit(f))
	}
	data, err := f.WriteToBuffer()
	must(t, err)
	must(t, f.Close())
	return data.String()
}

func zipped(t testing.TB, parts map[string]string) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, content := range parts {
		part, err := archive.Create(name)
		must(t, err)
		_, err = io.WriteString(part, content)
		must(t, err)
	}
	must(t, archive.Close())
	return data.String()
}

func withSheetXML(t testing.TB, rows string) string {
	t.Helper()
	return zipped(t, map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="A" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Target="/xl/a.xml"/></Relationships>`,
		"xl/a.xml":                   `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
	})
}

func TestWorkbooks(t *testing.T) {
	header := []any{"Sija", "Nimi", "Seura", "Elo"}
	richText := func(f *excelize.File) error {
		return f.SetCellRichText("List", "C3", []excelize.RichTextRun{{Text: "Anna ", Font: &excelize.Font{Bold: true}}, {Text: "Mäki"}})
	}
	formula := func(f *excelize.File) error { return f.SetCellFormula("List", "E3", "1800+50") }
	hideList := func(f *excelize.File) error { return f.SetSheetVisible("List", false) }
	cases{
		"2 Anna Mäki [HSK] =1850; 10 Ben": {
			saved(t, nil, []any{"Ranking 2027"}, nil, header, []any{10, "Ben"}, []any{"2.", " Mäki,\nAnna", "HSK", 1849.9999999}),
			saved(t, richText, header, []any{2, "", "HSK", "1850"}, []any{10.0, "Ben", nil, "#N/A"}),
			saved(t, nil, []any{2, "Anna Mäki", "HSK", 1850}, []any{10, "Ben"}),
			saved(t, nil, []any{"Sija;Nimi;Seura;Elo"}, []any{"2;Anna Mäki;HSK;1850"}, []any{"10;Ben;;"}),
		},
		"Anna =1850": {withSheetXML(t, `<row><c t="inlineStr"><is><t>Anna_x000D_</t><rPh><t>アンナ</t></rPh></is></c><c><f>A9</f><v>1.85E3</v></c></row>`)},
		"bad_rating@3": {
			saved(t, formula, header, []any{1, "Anna"}), saved(t, nil, header, []any{1, "Anna", "", "high"}),
		},
		"Fees are due on Friday": {saved(t, hideList, header, []any{1, "Anna"})},
		"unsupported@0":          {zipped(t, map[string]string{"content.xml": "<office/>"})},
		"damaged@0": {
			saved(t, nil, header)[:900], withSheetXML(t, `<row><c t="s"><v>7</v></c></row>`),
			withSheetXML(t, `<row r="99999999999"/>`), withSheetXML(t, `<row <`),
		},
	}.check(t, read)
}

func TestWorkbookNotes(t *testing.T) {
	hideRow := func(f *excelize.File) error { return f.SetRowVisible("List", 3, false) }
	list, err := read(saved(t, hideRow, []any{"Name", "Club"}, []any{"Anna"}))
	if got := outcome(list, err) + " " + notesOf(list); got != "Anna chose_sheet@0 hidden_row@3" {
		t.Errorf("got %s", got)
	}
}
