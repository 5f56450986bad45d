package stagetest

import (
	"errors"
	"strconv"

	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/stages/internal/stored"
)

// WriteZone stores all the tables of a zone that came from no file, with [PlainLabels].
func WriteZone(job *pipeline.Job, zone *model.Zone) error {
	labels := PlainLabels(zone)
	return errors.Join(stored.WriteNetwork(job, &zone.Network), pipeline.Write(job, schemas.Streets, labels.Streets), labels.WriteOwn(job))
}

// PlainLabels names a zone's junctions by their numbers, and its streets by their ranks, from 1.
func PlainLabels(zone *model.Zone) *stored.Labels {
	f := zone.Fleet
	l := &stored.Labels{Depot: plainPlace(zone, model.Home, schemas.PlaceDepot), Fleet: schemas.Fleet{
		Capacity: schemas.Quantity(f.Capacity), Vehicles: int32(f.Vehicles), UseAll: f.UseAll, Shift: schemas.Quantity(f.Shift),
		ReturnsLoaded: f.ReturnsLoaded, VehicleCost: schemas.Quantity(f.VehicleCost), Balance: f.Balance, Compactness: f.Compactness,
	}}
	for site := range zone.Sites {
		l.Sites = append(l.Sites, plainPlace(zone, model.SiteID(site), schemas.PlaceDisposal))
	}
	for i, s := range zone.Streets {
		l.Streets = append(l.Streets, schemas.Street{
			Index: int32(i), ID: strconv.Itoa(i + 1), From: strconv.Itoa(int(s.From)), To: strconv.Itoa(int(s.To)),
			FromIndex: int32(s.From), ToIndex: int32(s.To), OneWay: s.OneWay, Travel: schemas.Quantity(s.Travel), Status: schemas.StatusNoWaste,
		})
	}
	for i, t := range zone.Tasks {
		l.Streets[t.Street].Status = schemas.StatusCollect
		l.Tasks = append(l.Tasks, schemas.Task{
			Index: int32(i), Street: l.Streets[t.Street].ID, StreetIndex: int32(t.Street), Directions: stored.DirectionWord(t.Directions),
			Kerb: schemas.BothKerbs, Demand: schemas.Quantity(t.Demand), Service: schemas.Quantity(t.Service), Listed: true,
		})
	}
	stored.NumberParts(l.Tasks)
	return l
}

func plainPlace(zone *model.Zone, site model.SiteID, kind string) schemas.Place {
	at := zone.Place(site)
	return schemas.Place{Kind: kind, Site: int32(site), Junction: strconv.Itoa(int(at)), JunctionIndex: int32(at), Unload: schemas.Quantity(zone.Unload(site))}
}
