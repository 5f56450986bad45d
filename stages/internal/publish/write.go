package publish

import (
	"github.com/recolha/recolha/pipeline"
	"github.com/recolha/recolha/schemas"
	"github.com/recolha/recolha/stages/internal/publish/internal/geofile"
	"github.com/recolha/recolha/stages/internal/publish/internal/page"
	"github.com/recolha/recolha/stages/internal/publish/internal/sheet"
)

type file struct {
	name    string
	content func() ([]byte, error)
}

func (e *edition) files(language *sheet.Language) []file {
	sheets := sheet.New(e.Timetable, language)
	files := []file{
		{schemas.PlanFile, e.plan().JSON},
		{"map.html", func() ([]byte, error) { return page.Map(e.Timetable, e.figures, e.left, e.stages) }},
		{"sheets.html", sheets.HTML},
	}
	if e.Lines != nil {
		files = append(files, file{schemas.RoutesFile, func() ([]byte, error) { return geofile.GeoJSON(e.Timetable), nil }})
	}
	for i := range e.Trucks {
		truck := &e.Trucks[i]
		files = append(files, file{"trucks/truck-" + truck.Name + ".csv", func() ([]byte, error) { return sheets.CSV(i) }})
		if e.Lines != nil {
			files = append(files, file{"trucks/truck-" + truck.Name + ".gpx", func() ([]byte, error) {
				return geofile.GPX(e.Timetable, truck, sheets.Title(i), sheets.PlaceName), nil
			}})
		}
	}
	return files
}

func (e *edition) write(job *pipeline.Job, language *sheet.Language) error {
	for _, f := range e.files(language) {
		data, err := f.content()
		if err != nil {
			return err
		}
		if err := job.WriteFile(f.name, data); err != nil {
			return err
		}
	}
	return pipeline.Write(job, schemas.Steps, e.steps())
}
