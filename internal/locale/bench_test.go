package locale

import "testing"

func BenchmarkT(b *testing.B) {
	for _, c := range []struct {
		name, key string
		args      Args
	}{
		{"plain", "list.out", nil},
		{"plural", "say.wins", Args{"Count": 3}},
		{"arguments", "result.won", Args{"Winner": "Aino", "Loser": "Eero", "Score": " 60–45"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Finnish.T(c.key, c.args)
			}
		})
	}
}

func BenchmarkLoadEveryLanguage(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		for _, l := range Languages() {
			l.load()
		}
	}
}
