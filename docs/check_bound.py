#!/usr/bin/env python3
"""Recomputes a zone's cut bound from its tables, as proofs.md describes, with no code of Recolha's.

usage: check_bound.py FOLDER

FOLDER holds network, turns, tasks, places, fleet, cut_certificates and cuts, each as NAME.json with one row a line.
It is written to be read: it looks at every task and move for every cut.
"""
import heapq
import json
import math
import sys
from collections import Counter, defaultdict
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace


def table(name):
    lines = Path(sys.argv[1], name + ".json").read_text().splitlines()
    return [SimpleNamespace(**json.loads(line, parse_float=Decimal)) for line in lines]


def steps(quantity):
    return int(Decimal(quantity) * 1000)


def up(n, by):
    return -(-n // by)


def require(holds, reason):
    if not holds:
        sys.exit("the certificate is not valid: " + reason)


streets, rules, places, cuts = table("network"), table("turns"), table("places"), table("cuts")
(fleet,), (proof,) = table("fleet"), table("cut_certificates")
capacity, shift = steps(fleet.capacity), steps(fleet.shift)
depot = next(p.junction_index for p in places if p.kind == "depot")
sites = [p for p in places if p.kind == "disposal"]
require(proof.scale >= 1 and 0 <= 2 * steps(proof.small) <= capacity and 0 <= proof.parts <= 20, "a setting is out of range")

# 1. Nodes and states.
tail = [j for s in streets for j in (s.from_index, s.to_index)]  # by arc; the head of arc a is the tail of a ^ 1
garage = 1 + max(tail + [p.junction_index for p in places])
tips = set(range(garage + 1, garage + 1 + len(sites)))
nodes = garage + 1 + len(sites)
node = list(range(nodes)) + list(range(garage)) + [j for a in range(len(tail)) for j in (tail[a], tail[a ^ 1])]  # by state
stop = lambda j: nodes + j if rules else j
entry = lambda a: nodes + garage + 2 * a if rules else tail[a]
leave = lambda a: entry(a) + 1 if rules else tail[a ^ 1]
potential = defaultdict(int, zip(proof.states, proof.potentials))


def weigh(demand):
    small, parts = steps(proof.small), proof.parts
    demand = 0 if demand < small else capacity if demand > capacity - small else demand
    slots, rest = divmod(demand * (parts + 1), capacity)
    return slots * (parts + (rest > 0)) if parts else demand


# 2. Tasks.
drives_home = fleet.returns_loaded or [s.junction_index for s in sites] == [depot]
all_tasks, tasks, work = table("tasks"), [], 0
for t in all_tasks:
    t.arcs = [2 * t.street_index + way for way, word in enumerate(["forwards", "backwards"]) if t.directions in (word, "either")]
    t.ends, t.demand, t.service = {tail[t.arcs[0]], tail[t.arcs[0] ^ 1]}, steps(t.demand), steps(t.service)
    t.weight = weigh(t.demand)
    work += t.service * proof.scale
    if t.demand or drives_home:
        tasks.append(t)
        work += min(potential[entry(a)] - potential[leave(a)] for a in t.arcs)
    else:
        work -= steps(streets[t.street_index].travel) * proof.scale

# 3. Moves.
exits, roads = defaultdict(list), defaultdict(list)
for a in range(len(tail)):
    if a % 2 == 0 or not streets[a // 2].oneway:
        exits[tail[a]].append(a)
        roads[entry(a)].append((leave(a), steps(streets[a // 2].travel)))
if rules:
    penalty = {tuple(r.arcs): steps(r.time) for r in rules if r.kind == "penalty"}
    banned = {tuple(r.arcs) for r in rules if r.kind == "ban"}
    no_u_turns = any(r.kind == "no-u-turns" for r in rules)
    free = {p.junction_index for p in places}
    for a in [a for arcs in exits.values() for a in arcs]:
        at = tail[a ^ 1]
        for b in exits[at]:
            if (a, b) not in banned and not (no_u_turns and b == a ^ 1 and at != tail[a] and len(exits[at]) > 1):
                roads[leave(a)].append((entry(b), penalty.get((a, b), 0)))
        if at in free:
            roads[leave(a)].append((stop(at), 0))
    for j in free:
        roads[j] += [(stop(j), 0)] + [(entry(a), 0) for a in exits[j]]


def shortest(start, is_end):
    """The time from a state to each end that can be reached without passing another."""
    times, waiting = {}, [(0, start)]
    while waiting:
        time, at = heapq.heappop(waiting)
        if at not in times:
            times[at] = time
            if at == start or not is_end(at):
                for to, cost in roads.get(at, []):
                    heapq.heappush(waiting, (time + cost, to))
    return {state: time for state, time in times.items() if is_end(state)}


kept = {p.junction_index for p in places} | {j for t in tasks for j in t.ends} | {node[s] for s in proof.states}
moves = [(s, to, time) for s in roads if node[s] in kept for to, time in shortest(s, lambda s: node[s] in kept).items()]
for site in sites:
    tip, at = garage + 1 + site.site, site.junction_index
    moves += [(stop(at), tip, steps(site.unload)), (tip, at, 0)]
    if not drives_home:
        moves += [(tip, garage, time) for time in shortest(at, lambda s: s == stop(depot)).values()]
if drives_home:
    moves.append((stop(depot), garage, 0))

# 4. Needs.
emptying = tips | ({garage} if fleet.returns_loaded else set())


def trips(some):
    return max(up(sum(t.demand for t in some), capacity), up(sum(t.weight for t in some), weigh(capacity)))


def trucks(some):
    unloading = 0 if fleet.returns_loaded else trips(some) * min(steps(s.unload) for s in sites)
    return min(len(some), max(1, up(sum(t.service for t in some) + unloading, shift) if shift else 1))


def touching(side):
    return [t for t in tasks if t.ends & side]


def astride(side):
    return sum(len(t.ends) == 2 and len(t.ends & side) == 1 for t in tasks)


def visits(side):
    return max(0 if side & emptying else trips(touching(side)), 0 if garage in side else trucks(touching(side)))


def need(side):
    return max(2 * max(visits(side), visits(everything - side)) - astride(side), astride(side) % 2)


# 5. Squeezes.
def bonus(core, layers):
    sides = [everything - c.set if core.set & emptying else c.set for c in [core] + layers]
    k = trips(touching(sides[0]))
    require(all(a <= b for a, b in zip(sides, sides[1:])) and not sides[-1] & emptying, "a layer is not nested")
    require(need(sides[0]) + astride(sides[0]) == 2 * k, "a core is no capacity cut")
    require(not any(c.every_vehicle or c.inward < 0 or c.outward < 0 for c in [core] + layers), "a layer is out of range")

    def crossings(a):
        ways = [(tail[a] in side, tail[a ^ 1] in side) for side in sides[1:]]
        return sum(c.inward * (way == (False, True)) + c.outward * (way == (True, False)) for c, way in zip(layers, ways))

    excess = sum(t.demand if t.ends & sides[0] else min(t.demand, *map(crossings, t.arcs)) for t in tasks) - k * capacity
    excess -= sum((c.inward + c.outward) * ((need(c.set) + astride(c.set)) // 2 - k) for c in layers)
    if excess <= 0:
        return 0
    return 2 * min(core.multiplier, *(c.multiplier * excess // min(excess, c.inward + c.outward) for c in layers))


# 6. The sum.
everything, inside, groups, per_truck = set(range(nodes)), set(), [], 0
paid = dict.fromkeys([(node[s], node[to]) for s, to, _ in moves] + [(garage, depot)], 0)
for c in cuts:
    inside = inside ^ {v for v, times in Counter(c.toggles).items() if times % 2}
    c.set, c.inward, c.outward = inside, steps(c.inward), steps(c.outward)
    require(c.multiplier >= 0 and inside <= everything, f"cut {c.cut} is out of range")
    for u, v in paid:
        paid[u, v] += c.multiplier * ((u in inside) != (v in inside))
    if c.every_vehicle:
        require(all((tip in inside) != (garage in inside) for tip in tips), f"cut {c.cut} does not part the garage from the tips")
        work, per_truck = work - c.multiplier * astride(inside), per_truck + 2 * c.multiplier
    else:
        work += c.multiplier * need(inside)
    if groups and (c.inward or c.outward):
        groups[-1].append(c)
    else:
        groups.append([c])
work += sum(bonus(group[0], group[1:]) for group in groups if len(group) > 1)

charge = lambda s, to: potential[to] - potential[s] + paid[node[s], node[to]]
for s, to, cost in moves:
    require(charge(s, to) <= cost * proof.scale, f"the move from state {s} to state {to} is charged more than it costs")
per_truck -= charge(garage, depot)

service = sum(t.service for t in all_tasks)
grain = math.gcd(*(steps(s.travel) for s in streets), *(steps(r.time) for r in rules), *(steps(s.unload) for s in sites)) or 1
most = fleet.vehicles if fleet.use_all else min(len(all_tasks), fleet.vehicles or len(all_tasks))
fewest = most if fleet.use_all else min(most, max(1, trucks(tasks)))
times = {n: service + grain * max(0, up(up(work + n * per_truck, proof.scale) - service, grain)) for n in range(fewest, most + 1)}
possible = [n for n, time in times.items() if not shift or time <= n * shift] or [most]
print(Decimal(min(times[n] + n * steps(fleet.vehicle_cost) for n in possible)) / 1000)
