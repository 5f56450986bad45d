package schemas

import "time"

// Jobs records how each run came by its results.
var Jobs = Table[Job]{Name: "jobs", Format: 1, Doc: "A job that the zone needed in this run, whether computed or reused."}

// Job is a row of [Jobs].
type Job struct {
	Key      string        `parquet:"key" doc:"The hash of the stage, its version, its parameters and its inputs' digests."`
	Stage    string        `parquet:"stage" doc:"The stage that ran."`
	Variant  string        `parquet:"variant" doc:"The branch of the graph that asked for the job; empty if the stage has only one."`
	Version  int32         `parquet:"version" doc:"The stage's version."`
	Params   string        `parquet:"params" doc:"The stage's parameters, as JSON."`
	Facts    string        `parquet:"facts" doc:"What the job reported of its result, as JSON."`
	Reused   bool          `parquet:"reused" doc:"True if an earlier run had computed the result. The worker and times are then that run's."`
	Worker   string        `parquet:"worker" doc:"The worker whose result was kept."`
	Attempts int32         `parquet:"attempts" doc:"How often the job was handed to a worker."`
	Queued   time.Time     `parquet:"queued,timestamp(microsecond)" doc:"When the job entered the queue."`
	Started  time.Time     `parquet:"started,timestamp(microsecond)" doc:"When its last attempt began."`
	Finished time.Time     `parquet:"finished,timestamp(microsecond)" doc:"When its last attempt ended."`
	Seconds  float64       `parquet:"seconds" unit:"s" doc:"The wall time of the last attempt."`
	Inputs   []JobArtifact `parquet:"inputs,list" doc:"The tables and files that it read."`
	Outputs  []JobArtifact `parquet:"outputs,list" doc:"The tables and files that it wrote."`
	Error    string        `parquet:"error,optional" doc:"Why it failed; null if it did not."`
}

// JobArtifact names a table or file in a row of [Jobs].
type JobArtifact struct {
	Name   string `parquet:"name" doc:"The table's or file's name."`
	Digest string `parquet:"digest" doc:"The SHA-256 of its bytes. A table's file is named after the first 16 digits."`
	Size   int64  `parquet:"size" unit:"bytes" doc:"Its length."`
}
