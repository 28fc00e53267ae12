package engine

import (
	"time"

	"tablecall/engine/rules"
)

// Fact is one thing that happened. Its JSON is the stored format; each kind's
// comment names the fields that it uses.
type Fact struct {
	Kind FactKind `json:"kind"`

	Settings *Settings `json:"settings,omitempty"`
	Seed     uint64    `json:"seed,omitempty,string"`
	Key      string    `json:"key,omitempty"`

	Person  PersonID      `json:"person,omitempty"`
	Entrant *Entrant      `json:"entrant,omitempty"`
	Number  rules.Number  `json:"number,omitempty"`
	Player  *rules.Player `json:"player,omitempty"`

	List    []PersonID     `json:"list,omitempty"`
	Players []rules.Player `json:"players,omitempty"`
	Tableau *rules.Tableau `json:"tableau,omitempty"`

	Game      rules.GameID   `json:"game,omitempty"`
	Before    rules.GameID   `json:"before,omitempty"`
	Pairing   *rules.Pairing `json:"pairing,omitempty"`
	Pinned    bool           `json:"pinned,omitempty"`
	Breaches  []rules.Breach `json:"breaches,omitempty"`
	Result    *rules.Result  `json:"result,omitempty"`
	Reporter  Reporter       `json:"reporter,omitzero"`
	Automatic bool           `json:"automatic,omitempty"`
	Final     bool           `json:"final,omitempty"`

	Table  TableID     `json:"table,omitempty"`
	Tables []Table     `json:"tables,omitempty"`
	Hall   int         `json:"hall,omitempty"`
	Halls  []Hall      `json:"halls,omitempty"`
	Round  int         `json:"round,omitempty"`
	Dates  *RoundDates `json:"dates,omitempty"`
	At     time.Time   `json:"at,omitzero"`
}

// FactKind names what happened. The values are stored.
type FactKind string

// Facts about the event as a whole.
const (
	FactCreated       FactKind = "created"         // Settings, Seed
	FactEdited        FactKind = "edited"          // Settings, Key
	FactSignUpClosed  FactKind = "sign_up_closed"  //
	FactCheckInOpened FactKind = "check_in_opened" // At: when it closes
	FactCheckInClosed FactKind = "check_in_closed" //
	FactDrawn         FactKind = "drawn"           // List, Players, Tableau
	FactUndrawn       FactKind = "undrawn"         //
	FactStarted       FactKind = "started"         //
	FactPaused        FactKind = "paused"          // Hall, or 0 for all
	FactResumed       FactKind = "resumed"         // Hall, or 0 for all
	FactDayEnded      FactKind = "day_ended"       //
	FactDayStarted    FactKind = "day_started"     //
	FactMerged        FactKind = "merged"          //
	FactHatWanted     FactKind = "hat_wanted"      // Round, or 0 once it is entered
	FactRoundDated    FactKind = "round_dated"     // Round, Dates
	FactFinished      FactKind = "finished"        //
	FactReopened      FactKind = "reopened"        //
	FactCancelled     FactKind = "cancelled"       //
	FactReminded      FactKind = "reminded"        // Key, Game or Number, At: the time it was about
	FactTablesSet     FactKind = "tables_set"      // Tables
	FactTableClosed   FactKind = "table_closed"    // Table
	FactTableOpened   FactKind = "table_opened"    // Table
	FactHallsSet      FactKind = "halls_set"       // Halls
)

// Facts about an entrant.
const (
	FactEntered       FactKind = "entered"        // Entrant
	FactRemoved       FactKind = "removed"        // Person
	FactEntrantEdited FactKind = "entrant_edited" // Entrant
	FactPromoted      FactKind = "promoted"       // Entrant
	FactCheckedIn     FactKind = "checked_in"     // Entrant
	FactLeftOut       FactKind = "left_out"       // Entrant
	FactAdmitted      FactKind = "admitted"       // Person, Player
	FactPlaceChanged  FactKind = "place_changed"  // Number, Player
	FactSubstituted   FactKind = "substituted"    // Person: who leaves, Entrant
	FactWithdrew      FactKind = "withdrew"       // Person, Number
	FactReinstated    FactKind = "reinstated"     // Person, Number
)

// Facts about a game. All use Game.
const (
	FactPaired    FactKind = "paired"    // Pairing, Pinned, Breaches, Before: its place in the queue
	FactPinged    FactKind = "pinged"    //
	FactCalled    FactKind = "called"    // Table
	FactRequeued  FactKind = "requeued"  //
	FactPostponed FactKind = "postponed" // Before: its place in the queue
	FactHeld      FactKind = "held"      // At: until when
	FactReleased  FactKind = "released"  //
	FactPinned    FactKind = "pinned"    //
	FactVoided    FactKind = "voided"    //
	FactClaimed   FactKind = "claimed"   // Result, Reporter
	FactDecided   FactKind = "decided"   // Result, Reporter, Automatic, Final: it was not paired as a game of the final, but became one
	FactScored    FactKind = "scored"    // Result
	FactDisputed  FactKind = "disputed"  //
	FactCorrected FactKind = "corrected" // Result
	FactUndecided FactKind = "undecided" // Before: its place in the queue
	FactProposed  FactKind = "proposed"  // Number, At
	FactAgreed    FactKind = "agreed"    // At
	FactExtended  FactKind = "extended"  // At
)
