package schemas

// Notes keeps what ingest told the user.
var Notes = Table[Note]{Name: "notes", Format: 1, Doc: "Something that was assumed, counted or found doubtful while reading the input."}

// The kinds of [Note].
const (
	NoteAssumed = "assumed"
	NoteTotal   = "total"
	NoteWarning = "warning"
)

// Note is a row of [Notes].
type Note struct {
	Kind string `parquet:"kind" json:"kind" doc:"assumed, total or warning."`
	Text string `parquet:"text" json:"text" doc:"One sentence."`
}
