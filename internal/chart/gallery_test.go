package chart

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tablecall/engine"
	"tablecall/engine/rules"
	"tablecall/internal/eventtest"
	"tablecall/internal/locale"
)

var gallery = flag.String("gallery", "", "write the sample pictures to this directory, to look at them")

func samples() map[string]eventtest.Spec {
	specs := map[string]eventtest.Spec{
		"kaisa-5":   {Format: engine.Kaisa, Players: 5},
		"kaisa-13":  {Format: engine.Kaisa, Players: 13, Rules: rules.Options{SuddenDeathFrom: 5}},
		"kaisa-40":  {Format: engine.Kaisa, Players: 40, Halls: 2, Rules: rules.Options{Seeds: 8}},
		"kaisa-128": {Format: engine.Kaisa, Players: 128, Rules: rules.Options{Seeds: 16}},
		"cup-5":     {Format: engine.Cup, Players: 5},
		"cup-13":    {Format: engine.Cup, Players: 13, Dated: true},
		"cup-40":    {Format: engine.Cup, Players: 40, Skips: []int{2, 2, 1, 1}},
		"cup-128":   {Format: engine.Cup, Players: 128},
		"cup-130":   {Format: engine.Cup, Players: 130, Skips: []int{2, 1}},
		"fresh-13":  {Format: engine.Cup, Players: 13, Rules: rules.Options{Mode: rules.DrawFresh}},
		"hand-31":   {Format: engine.Cup, Players: 31, Skips: []int{1, 1, 1, 1, 1, 1}, Rules: rules.Options{Mode: rules.DrawHand, NoColours: true}},
	}
	all := map[string]eventtest.Spec{}
	for name, spec := range specs {
		spec.Mishaps, spec.Seed = true, 3
		for stage, word := range map[eventtest.Stage]string{eventtest.Drawn: "drawn", eventtest.Midway: "midway", eventtest.Finished: "finished"} {
			spec.Stage = stage
			all[name+"-"+word] = spec
		}
	}
	all["signup-13"] = eventtest.Spec{Format: engine.Kaisa, Players: 13}
	all["signup-0"] = eventtest.Spec{Format: engine.Cup}
	return all
}

func TestEverySampleIsDrawnWhole(t *testing.T) {
	quick := []string{"kaisa-5-finished", "kaisa-40-midway", "cup-13-midway", "fresh-13-drawn", "signup-0"}
	for name, spec := range samples() {
		if *gallery == "" && os.Getenv("TABLECALL_LONG") == "" && !slices.Contains(quick, name) {
			continue
		}
		t.Run(name, func(t *testing.T) {
			lang := locale.Languages()[(spec.Players+int(spec.Stage))%3]
			pictures, omitted, err := Render(eventtest.New(t, spec).View(lang), Options{Highlight: 3})
			if err != nil || omitted != 0 || len(pictures) == 0 || (len(pictures) > 1) != (spec.Players > 64) {
				t.Fatalf("%d pictures, %d omitted, error %v", len(pictures), omitted, err)
			}
			for i, p := range pictures {
				if *gallery == "" {
					break
				}
				if err := os.WriteFile(filepath.Join(*gallery, fmt.Sprintf("%s-%d.png", name, i+1)), p.PNG, 0o600); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}
