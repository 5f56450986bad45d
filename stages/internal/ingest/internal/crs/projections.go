package crs

import "math"

// Each inverse takes metres from the false origin, and gives radians, with the longitude from the central meridian.

type ellipsoid struct{ radius, flattening float64 }

func (e ellipsoid) eccentricity() float64 { return math.Sqrt(e.flattening * (2 - e.flattening)) }

// isometric is the isometric latitude, on which every conformal projection is built.
func (e ellipsoid) isometric(lat float64) float64 {
	ecc := e.eccentricity()
	return math.Asinh(math.Tan(lat)) - ecc*math.Atanh(ecc*math.Sin(lat))
}

// latitude inverts isometric. Each round gains more than two digits.
func (e ellipsoid) latitude(isometric float64) float64 {
	ecc, q := e.eccentricity(), isometric
	for range 6 {
		q = isometric + ecc*math.Atanh(ecc*math.Tanh(q))
	}
	return math.Atan(math.Sinh(q))
}

// parallel is the radius of a parallel, as a share of the equator's.
func (e ellipsoid) parallel(lat float64) float64 {
	sin := e.eccentricity() * math.Sin(lat)
	return math.Cos(lat) / math.Sqrt(1-sin*sin)
}

// inverseTransverseMercator uses Krüger's series to the fourth order, which is exact to a millimetre across any zone.
func (d definition) inverseTransverseMercator() func(x, y float64) (lon, lat float64) {
	n := d.ellipsoid.flattening / (2 - d.ellipsoid.flattening)
	n2, n3, n4 := n*n, n*n*n, n*n*n*n
	radius := d.scale * d.ellipsoid.radius / (1 + n) * (1 + n2/4 + n4/64)
	forwards := [4]float64{n/2 - 2*n2/3 + 5*n3/16 + 41*n4/180, 13*n2/48 - 3*n3/5 + 557*n4/1440, 61*n3/240 - 103*n4/140, 49561 * n4 / 161280}
	backwards := [4]float64{n/2 - 2*n2/3 + 37*n3/96 - n4/360, n2/48 + n3/15 - 437*n4/1440, 17*n3/480 - 37*n4/840, 4397 * n4 / 161280}

	conformal := math.Atan(math.Sinh(d.ellipsoid.isometric(d.lat0 * radians)))
	origin := conformal
	for i, h := range forwards {
		origin += h * math.Sin(float64(2*i+2)*conformal)
	}
	return func(x, y float64) (lon, lat float64) {
		eta, xi := x/radius, y/radius+origin
		east, north := eta, xi
		for i, h := range backwards {
			k := float64(2*i + 2)
			north -= h * math.Sin(k*xi) * math.Cosh(k*eta)
			east -= h * math.Cos(k*xi) * math.Sinh(k*eta)
		}
		return math.Atan2(math.Sinh(east), math.Cos(north)), d.ellipsoid.latitude(math.Atanh(math.Sin(north) / math.Cosh(east)))
	}
}

func (d definition) inverseLambertConic() func(x, y float64) (lon, lat float64) {
	e, first, second := d.ellipsoid, d.lat0*radians, d.lat0*radians
	if len(d.parallels) > 0 {
		first, second = d.parallels[0]*radians, d.parallels[len(d.parallels)-1]*radians
	}
	cone := math.Sin(first)
	if math.Abs(first-second) > 1e-9 {
		cone = math.Log(e.parallel(first)/e.parallel(second)) / (e.isometric(second) - e.isometric(first))
	}
	equator := d.scale * e.radius * e.parallel(first) * math.Exp(cone*e.isometric(first)) / cone
	origin, sign := equator*math.Exp(-cone*e.isometric(d.lat0*radians)), math.Copysign(1, cone)
	return func(x, y float64) (lon, lat float64) {
		return math.Atan2(sign*x, sign*(origin-y)) / cone, e.latitude(math.Log(sign*equator/math.Hypot(x, origin-y)) / cone)
	}
}

// inverseMercator also serves the web's Mercator, which treats the ellipsoid as a sphere.
func (d definition) inverseMercator() func(x, y float64) (lon, lat float64) {
	e := d.ellipsoid
	if d.method == webMercator {
		e.flattening = 0
	}
	radius := d.scale * e.radius
	if len(d.parallels) > 0 {
		radius *= e.parallel(d.parallels[0] * radians)
	}
	return func(x, y float64) (lon, lat float64) { return x / radius, e.latitude(y / radius) }
}
