package crs

import (
	"fmt"
	"strconv"
)

// named holds common systems of the EPSG dataset. Any other of the same families can be given as a PROJ string.
var named = map[int]string{
	4326: "+proj=longlat", 4258: "+proj=longlat", 4269: "+proj=longlat", 4283: "+proj=longlat", 4674: "+proj=longlat",
	3857: "+proj=webmerc", 900913: "+proj=webmerc", 102100: "+proj=webmerc", 3395: "+proj=merc",
	2100:  "+proj=tmerc +lon_0=24 +k=0.9996 +x_0=500000 +datum=GGRS87",
	2154:  "+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000",
	2157:  "+proj=tmerc +lat_0=53.5 +lon_0=-8 +k=0.99982 +x_0=600000 +y_0=750000",
	2180:  "+proj=tmerc +lon_0=19 +k=0.9993 +x_0=500000 +y_0=-5300000",
	2193:  "+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000",
	2229:  "+proj=lcc +lat_0=33.5 +lon_0=-118 +lat_1=35.4666666667 +lat_2=34.0333333333 +x_0=2000000 +y_0=500000 +units=us-ft",
	2249:  "+proj=lcc +lat_0=41 +lon_0=-71.5 +lat_1=42.6833333333 +lat_2=41.7166666667 +x_0=200000 +y_0=750000 +units=us-ft",
	2263:  "+proj=lcc +lat_0=40.1666666667 +lon_0=-74 +lat_1=41.0333333333 +lat_2=40.6666666667 +x_0=300000 +units=us-ft",
	3006:  "+proj=utm +zone=33",
	3067:  "+proj=utm +zone=35",
	3414:  "+proj=tmerc +lat_0=1.36666666667 +lon_0=103.833333333333 +x_0=28001.642 +y_0=38744.572",
	3435:  "+proj=tmerc +lat_0=36.6666666667 +lon_0=-88.3333333333 +k=0.999975 +x_0=300000 +units=us-ft",
	3763:  "+proj=tmerc +lat_0=39.6682583333 +lon_0=-8.1331083333",
	3812:  "+proj=lcc +lat_0=50.797815 +lon_0=4.3592158333 +lat_1=49.8333333333 +lat_2=51.1666666667 +x_0=649328 +y_0=665262",
	26986: "+proj=lcc +lat_0=41 +lon_0=-71.5 +lat_1=42.6833333333 +lat_2=41.7166666667 +x_0=200000 +y_0=750000",
	27493: "+proj=tmerc +lat_0=39.6666666667 +lon_0=-8.1319061111 +x_0=180.598 +y_0=-86.99 +datum=Datum73",
	27700: "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +datum=OSGB36",
	31256: "+proj=tmerc +lon_0=16.3333333333 +y_0=-5000000 +datum=MGI",
	31287: "+proj=lcc +lat_0=47.5 +lon_0=13.3333333333 +lat_1=49 +lat_2=46 +x_0=400000 +y_0=400000 +datum=MGI",
	31370: "+proj=lcc +lat_0=90 +lon_0=4.3674866667 +lat_1=51.1666672333 +lat_2=49.8333339 +x_0=150000.013 +y_0=5400088.438 +datum=Belge1972",
	31467: "+proj=tmerc +lon_0=9 +x_0=3500000 +datum=DHDN",
	31468: "+proj=tmerc +lon_0=12 +x_0=4500000 +datum=DHDN",
}

// utmSeries are runs of codes for consecutive UTM zones.
var utmSeries = []struct {
	first, last, firstZone int
	rest                   string
}{
	{32601, 32660, 1, ""}, {32701, 32760, 1, "+south"}, // WGS84
	{25828, 25837, 28, ""}, {26901, 26923, 1, ""}, // ETRS89, NAD83
	{28348, 28358, 48, "+south"}, {7846, 7859, 46, "+south"}, // GDA94, GDA2020
	{31977, 31985, 17, "+south"}, // SIRGAS 2000
}

func fromEPSG(code int) (definition, error) {
	if text, ok := named[code]; ok {
		return fromProj(text)
	}
	for _, series := range utmSeries {
		if series.first <= code && code <= series.last {
			return fromProj(fmt.Sprintf("+proj=utm +zone=%d %s", code-series.first+series.firstZone, series.rest))
		}
	}
	return definition{}, unknown("EPSG code", strconv.Itoa(code))
}
