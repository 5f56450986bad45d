package improve

import (
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/solver/model"
	"github.com/recolha/recolha/solver/search"
	"github.com/recolha/recolha/stages/internal/stored"
)

func writePieces(job *pipeline.Job, p Params, pieces []search.Piece) error {
	var rows []schemas.PieceTrip
	for i, piece := range pieces {
		for _, trip := range piece.Trips {
			row := schemas.PieceTrip{
				Round: int32(p.Round + 1), Job: int32(p.Job + 1), Piece: int32(i), Leg: int32(piece.Leg),
				FromSite: int32(trip.From), ToSite: int32(trip.To),
			}
			row.Tasks, row.Backwards = stored.VisitColumns(trip.Visits)
			rows = append(rows, row)
		}
	}
	return pipeline.Write(job, schemas.Pieces, rows)
}

func readPieces(views []*pipeline.Job) ([]search.Piece, error) {
	var pieces []search.Piece
	for _, view := range views {
		rows, err := pipeline.Read(view, schemas.Pieces)
		if err != nil {
			return nil, err
		}
		for i, row := range rows {
			trip := model.Trip{From: model.SiteID(row.FromSite), To: model.SiteID(row.ToSite), Visits: stored.Visits(row.Tasks, row.Backwards)}
			if i == 0 || row.Piece != rows[i-1].Piece {
				pieces = append(pieces, search.Piece{Leg: int(row.Leg)})
			}
			piece := &pieces[len(pieces)-1]
			piece.Trips = append(piece.Trips, trip)
		}
	}
	return pieces, nil
}
