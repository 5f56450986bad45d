// Package model defines the problem that Recolha solves, a [Zone], and the parts of its answers.
//
// One model covers the thesis's problem, the public benchmarks and real towns. Everything is numbered from zero;
// names, geometry and the input's own ids stay outside the solver. Quantities are whole thousandths of any unit, so
// 90 seconds are 90 * [Scale].
package model
