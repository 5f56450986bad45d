package sheet

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/recolha/recolha/schemas"
)

// Language is the words of a sheet, and the way that its readers write numbers.
type Language struct {
	Code                                      string
	Truck, Depot, Site, Trip, Home            string
	Title, Duration, Collected, Unloadings    string
	Turn, Street, Until, Action, Kerb         string
	Distance, Elapsed, Load, Number, StreetID string
	Collect, Drive, Unload, Finish            string
	Unnamed, Junction, Print, All, Footnote   string

	turns     [turnKinds]string
	kerbs     map[string]string
	decimal   string
	thousands string
	separator rune // of a CSV file, as a spreadsheet in this language expects it
}

// Languages holds every language by its code.
var Languages = map[string]*Language{
	"en": {
		Code: "en", Truck: "Truck", Depot: "Depot", Site: "Disposal site", Trip: "Trip", Home: "Back to the depot",
		Title: "Route sheet", Duration: "Duration", Collected: "Collected", Unloadings: "Unloadings",
		Turn: "Turn", Street: "Street", Until: "As far as", Action: "Action", Kerb: "Kerb",
		Distance: "Distance", Elapsed: "Elapsed", Load: "Load", Number: "No.", StreetID: "Street ids",
		Collect: "Collect", Drive: "Drive", Unload: "Unload", Finish: "Finish",
		Unnamed: "Unnamed road", Junction: "Junction", Print: "Print this page, or first choose a truck:", All: "All",
		Footnote: "Times and loads are those at the end of each line. Road signs come before this sheet.",
		turns:    [turnKinds]string{"", "Start", "Straight on", "Bear left", "Bear right", "Left", "Right", "Sharp left", "Sharp right", "U-turn"},
		kerbs:    map[string]string{schemas.BothKerbs: "Both", schemas.LeftKerb: "Left", schemas.RightKerb: "Right"},
		decimal:  ".", thousands: ",", separator: ',',
	},
	"pt": {
		Code: "pt", Truck: "Viatura", Depot: "Garagem", Site: "Local de descarga", Trip: "Volta", Home: "Regresso à garagem",
		Title: "Folha de circuito", Duration: "Duração", Collected: "Recolhido", Unloadings: "Descargas",
		Turn: "Direção", Street: "Rua", Until: "Até", Action: "Ação", Kerb: "Lado",
		Distance: "Distância", Elapsed: "Tempo", Load: "Carga", Number: "N.º", StreetID: "Troços",
		Collect: "Recolher", Drive: "Passar", Unload: "Descarregar", Finish: "Terminar",
		Unnamed: "Via sem nome", Junction: "Cruzamento", Print: "Imprima esta página, ou escolha primeiro uma viatura:", All: "Todas",
		Footnote: "Os tempos e as cargas são os do fim de cada linha. A sinalização prevalece sobre esta folha.",
		turns:    [turnKinds]string{"", "Partida", "Em frente", "Ligeira esq.", "Ligeira dir.", "Esquerda", "Direita", "Apertada esq.", "Apertada dir.", "Inversão"},
		kerbs:    map[string]string{schemas.BothKerbs: "Ambos", schemas.LeftKerb: "Esquerdo", schemas.RightKerb: "Direito"},
		decimal:  ",", thousands: "\u00a0", separator: ';',
	},
}

// exact writes a quantity for a spreadsheet.
func (l *Language) exact(q schemas.Quantity) string {
	return strings.Replace(q.String(), ".", l.decimal, 1)
}

// Rounded writes a quantity for the eye: grouped in thousands, and without a fraction from 100 up.
func (l *Language) Rounded(q schemas.Quantity) string {
	if q.Float() < 100 {
		return l.exact(q)
	}
	digits := strconv.FormatFloat(math.Round(q.Float()), 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + l.thousands + digits[i:]
	}
	return digits
}

func (l *Language) distance(metres schemas.Quantity) string {
	switch m := metres.Float(); {
	case metres == 0:
		return ""
	case m < 995:
		return fmt.Sprintf("%.0f m", max(10, 10*math.Round(m/10)))
	default:
		return strings.Replace(fmt.Sprintf("%.1f km", m/1000), ".", l.decimal, 1)
	}
}
