package view

// Ranking is a season's table.
type Ranking struct {
	Season string `json:"season"`
	// Events is how many events count towards it.
	Events int `json:"events"`
	// Rows are best first.
	Rows []RankingRow `json:"rows"`
}

// RankingRow is one player's season.
type RankingRow struct {
	// Place is shared by equals.
	Place  int    `json:"place"`
	Name   string `json:"name"`
	Club   string `json:"club,omitempty"`
	Points int    `json:"points"`
	Events int    `json:"events"`
	Wins   int    `json:"wins"`
	Losses int    `json:"losses"`
}
