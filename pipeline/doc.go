// Package pipeline runs a graph of jobs. It knows nothing about trucks. To read what a run left, see the package
// output below.
//
// A [Stage] is a function from parameters and stored tables to new tables. A job is one call of it, named by a hash
// of all that determines it, so that a rerun, a resume and an unchanged zone are one mechanism: the job's manifest
// exists already. Jobs travel on NATS JetStream, and any of them may run twice at once; the first manifest wins.
//
// A stage reads and writes through its [Job]. A zone's jobs are requested on its [Graph]. A process either coordinates
// a [Run], or only works for others with [Work]. [Audit], [Prune] and [Survey] look after folders and clusters.
package pipeline
