package search

// One set of settings serves all zones. Temperatures and prices are relative to the zone's mean street.

// The mix of a sweep.
const (
	ruinsPerTrip   = 9.0  // short trips need more ruins, and long ones more splices
	fewestRuins    = 0.15 // for each task
	mostRuins      = 1.0
	splicesPerTask = 4
	smallestSweep  = 64   // tasks; smaller zones go round more than once, to pay for the sweep's bookkeeping
	resplitShare   = 0.01 // of the work on large zones; on the smallest it takes about half
	packingTries   = 100  // for each trip, in settling the final plan
	spareTrips     = 2
)

// The cooling, and the prices of broken rules.
const (
	heatPerWidth  = 0.14 // at first, for the square root of a trip's tasks
	leastHeat     = 0.6
	mostHeat      = 1.4
	coldest       = 0.035
	firstPrice    = 6.0  // of overloading by a mean task
	feasibleShare = 0.12 // of the sweeps that should end feasible; it rises to a half as an annealing ends
	leastOverload = 0.3  // at lower prices whole trips merge and part again, which wrecks them
	leastOvertime = 0.1
	adaptRate     = 0.2
	patience      = 30.0 // sweeps without a feasible draft, after which prices rise twice as fast
)

// Draining trips.
const (
	drainRate   = 2.0 // times the cost that closing a trip would save
	drainUntil  = 0.5 // the point of the cooling
	drainReach  = 4.0 // tasks whose leaving one short link may hope to be paid for
	packingLoss = 0.5 // tasks' worth of room that each trip is expected to waste
	mostDrained = 3
)

// The lists of neighbours.
const (
	followers  = 24 // visits after each exit
	companions = 24 // tasks around each task
	joinWidth  = 16 // visits after each visit, in the savings
)

// Ruin and recreate. The chances are in per cent.
const (
	mostStrings    = 4
	longestString  = 6
	sameTripChance = 60 // that a second string may come from the same trip
	skipChance     = 50 // that a seed with no deadhead on either side is passed over
	farFirstChance = 20 // that tasks go back by their distance from a site
	bigFirstChance = 30 // or else by their demand
	insertWidth    = 16 // companions tried
	blink          = 100
	mostPassing    = 5   // long links tried
	passingSteps   = 4   // for which one choice of them serves
	passingLoad    = 0.4 // how much a full trip counts against its long links
)

// Splices.
const (
	breadth        = 4 // first links tried in a step
	deepBreadth    = 8 // second links tried after each
	longestMove    = 8 // tasks that move to another trip with nothing in return
	longestStretch = 24
	tradeWindow    = 4   // stretches of matching load tried against each
	closingSpeed   = 2.5 // the most that one step along both trips is expected to take off the cost of changing over
	driftChance    = 40  // in per cent: that a step may make a move that changes no cost
	tripEndChance  = 4   // in per cent: that a step tries the end of another trip
	longLink       = 3.0 // mean streets
	strainShare    = 0.2 // of a broken rule's price that one short link may hope to gain
)

// Breeding.
const (
	plansPerPlenty = 2.3  // plenty is the square root of the run's sweeps for each task
	mostPlenty     = 8.0  // beyond which annealings get no longer
	founderLength  = 0.13 // sweeps for each task and unit of plenty
	childLength    = 0.04
	fewestPlans    = 4
	mostPlans      = 24
	childWarmth    = 0.5  // the point of the cooling at which a child begins
	graftShare     = 0.5  // the most of a father's trips that a child takes
	tooClose       = 0.12 // the distance between plans that the population first insists on
)

// Large zones. Sizes are in tasks.
const (
	largestMatrix    = 5000 // some 100 MB; at worst, with turn rules on two-way streets, 400 MB
	quickWhole       = 2600 // a larger matrix slows the search more than parts do
	quickPart        = 2000
	smallestPart     = 1000  // a smaller one holds too few trips
	workPerEntry     = 100.0 // the least search that is worth each pair of tasks in a matrix
	roundWorkPerTask = 400000.0
	mostRounds       = 24.0
)

// What wishes are worth.
const (
	changePrice  = 0.5 // of moving a task to another truck
	overlapPrice = 0.4 // of two neighbours on different trucks, at full compactness
)

// The work of each kind of step, in about nanoseconds.
const (
	defaultWorkPerTask = 2000000.0

	slowMatrix    = 8000000 // entries; each so many slow every step by as much again, for want of cache
	sweepWork     = 100     // for each task
	ruinWork      = 500
	insertionWork = 80
	companionWork = 6
	probeWork     = 12
	stepWork      = 30
	pairWork      = 45
	shiftWork     = 4 // for each visit that changes its place
	labelWork     = 15
	regroupWork   = 100
	joinWork      = 40 // for each trip
)
