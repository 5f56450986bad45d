package schemas

// Tables lists every table, in the order of the stages that write them.
func Tables() []AnyTable {
	return []AnyTable{
		// ingest
		Network, Turns, Streets, Tasks, Places, Fleets, Containers, Omissions, Notes,

		// paths
		Paths,

		// bound, generate, aggregate and feasibility
		Bounds, FlowCertificates, CutCertificates, Cuts, Multigraph, Trips, Merges, Gaps,

		// improve
		Pieces, Progress,

		// publish
		Steps,

		// the coordinator
		Jobs,
	}
}
