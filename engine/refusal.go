package engine

import (
	"time"

	"tablecall/engine/rules"
)

// Refusal is why an action changed nothing, as data from which a sentence can be made.
type Refusal struct {
	Code   RefusalCode
	People []PersonID
	Game   rules.GameID
	Table  TableID
	// Have, Want and At mean what the code's comment says.
	Have, Want int
	At         time.Time
	// Problem is set with [FormatProblem]. Its Entrants are indexes into People.
	Problem *rules.Problem
}

func (r *Refusal) Error() string {
	if r.Problem != nil {
		return "refused: " + r.Problem.Error()
	}
	return "refused: " + string(r.Code)
}

func refuse(code RefusalCode) error { return &Refusal{Code: code} }

// RefusalCode names what is wrong.
type RefusalCode string

// Refusals that concern the event and its settings.
const (
	AlreadyCreated      RefusalCode = "already_created"
	UnknownFormat       RefusalCode = "unknown_format"
	IsCancelled         RefusalCode = "is_cancelled"
	IsFinished          RefusalCode = "is_finished"
	NotDrawn            RefusalCode = "not_drawn"
	NotStarted          RefusalCode = "not_started"
	AlreadyStarted      RefusalCode = "already_started"
	AlreadyPaused       RefusalCode = "already_paused"
	NotPaused           RefusalCode = "not_paused"
	FixedByDraw         RefusalCode = "fixed_by_draw"
	OutOfRange          RefusalCode = "out_of_range" // from Have to Want
	SuddenDeathTooEarly RefusalCode = "sudden_death_too_early"
	BadSeedCount        RefusalCode = "bad_seed_count"
	CloseAfterStart     RefusalCode = "close_after_start" // At: the start
	DayEndTooEarly      RefusalCode = "day_end_too_early"
	NextDayTooEarly     RefusalCode = "next_day_too_early"
	RoundPaired         RefusalCode = "round_paired" // Have: the last paired round
	InThePast           RefusalCode = "in_the_past"
	FormatProblem       RefusalCode = "format_problem"
)

// Refusals that concern entrants.
const (
	SignUpIsClosed   RefusalCode = "sign_up_closed"
	AlreadyEntered   RefusalCode = "already_entered"
	NotEntered       RefusalCode = "not_entered"
	TooManyEntrants  RefusalCode = "too_many_entrants" // Want: the limit
	TooFewEntrants   RefusalCode = "too_few_entrants"  // Have
	NotInDraw        RefusalCode = "not_in_draw"
	OnTheList        RefusalCode = "on_the_list"
	NoCheckIn        RefusalCode = "no_check_in"
	CheckInIsClosed  RefusalCode = "check_in_closed"
	AlreadyCheckedIn RefusalCode = "already_checked_in"
	SomeMissing      RefusalCode = "some_missing"
	AlreadyOut       RefusalCode = "already_out"
	NotWithdrawn     RefusalCode = "not_withdrawn"
	SamePlayer       RefusalCode = "same_player"
	NoHatWanted      RefusalCode = "no_hat_wanted"
	HatNotInRound    RefusalCode = "hat_not_in_round"
	HatNamedTwice    RefusalCode = "hat_named_twice"
	HatLeftOut       RefusalCode = "hat_left_out"
)

// Refusals that concern a game.
const (
	NoSuchGame      RefusalCode = "no_such_game"
	GameVoid        RefusalCode = "game_void"
	NoCurrentGame   RefusalCode = "no_current_game"
	NotYourGame     RefusalCode = "not_your_game"
	StaffReportOnly RefusalCode = "staff_report_only"
	AlreadyDecided  RefusalCode = "already_decided"
	AlreadyRecorded RefusalCode = "already_recorded"
	AwaitingOther   RefusalCode = "awaiting_other"
	NotDecided      RefusalCode = "not_decided"
	NoDraws         RefusalCode = "no_draws"
	BadResult       RefusalCode = "bad_result"
	HasScore        RefusalCode = "has_score"
	CannotDispute   RefusalCode = "cannot_dispute"
	AlreadyDisputed RefusalCode = "already_disputed"
	NothingToChange RefusalCode = "nothing_to_change"
	ChoiceNeeded    RefusalCode = "choice_needed"
	NotHeld         RefusalCode = "not_held"
	NotCalled       RefusalCode = "not_called"
	PlayerBusy      RefusalCode = "player_busy"
	NotDated        RefusalCode = "not_dated"
	AfterDeadline   RefusalCode = "after_deadline" // At: the deadline
	NoSuchRound     RefusalCode = "no_such_round"  // Want: the last round
	StaleProposal   RefusalCode = "stale_proposal"
	StaleClaim      RefusalCode = "stale_claim"
	NoOpponent      RefusalCode = "no_opponent"
	AgreedLater     RefusalCode = "agreed_later"     // At: the date agreed
	MayBeUnderWay   RefusalCode = "may_be_under_way" // At: the tie's date
)

// Refusals that concern tables and halls.
const (
	NoSuchTable     RefusalCode = "no_such_table"
	TableBusy       RefusalCode = "table_busy"
	TableIsClosed   RefusalCode = "table_closed"
	TableIsOpen     RefusalCode = "table_open"
	NameTaken       RefusalCode = "name_taken"
	TooManyTables   RefusalCode = "too_many_tables" // Want: the limit
	CloseInstead    RefusalCode = "close_instead"
	NoSuchHall      RefusalCode = "no_such_hall"
	WhichHall       RefusalCode = "which_hall"
	HallNeedsTables RefusalCode = "hall_needs_tables"
	TooManyHalls    RefusalCode = "too_many_halls" // Want: the limit
	NoHallsInFormat RefusalCode = "no_halls_in_format"
	AlreadyMerged   RefusalCode = "already_merged"
	MergeTooEarly   RefusalCode = "merge_too_early" // Want: the earliest round
)
