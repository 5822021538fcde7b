package main

import (
	"errors"
	"fmt"

	"client/gate"
	"client/pulse"
)

type host struct{ seen []string }

func check(holds bool) {
	if !holds {
		panic("the machine has changed")
	}
}

func taken(outcome gate.Outcome, err error) gate.Outcome {
	check(err == nil)
	return outcome
}

func (h *host) IsReal(m *gate.Machine) bool { return m.Data() == 50 }
func (h *host) Bank(m *gate.Machine)        { check(taken(m.Send(gate.EventPush)) == gate.Queued) }
func (h *host) Hum(m *gate.Machine)         { h.seen = append(h.seen, "hum") }

func (h *host) Greet(m *gate.Machine) {
	h.seen = append(h.seen, m.PreviousState().String(), m.NextState().String())
}

func (h *host) Beep(m *gate.Machine, times int64, length string) {
	h.seen = append(h.seen, fmt.Sprint(times, " ", length))
}

func (h *host) OnTransition(source, target gate.State, label string) {
	if source == gate.StateWide && target == gate.StateHalfOpen {
		h.seen = append(h.seen, label)
	}
}

func main() {
	hooks := &host{}
	machine := gate.New(hooks)
	check(machine.Start() == nil)
	check(taken(machine.Send(gate.EventPush)) == gate.Ignored)
	check(taken(machine.Send(gate.EventPull)) == gate.Forbidden)
	check(taken(machine.SendWith(gate.EventCoin, 1)) == gate.Undefined)
	_, err := machine.Send(gate.EventJam)
	var jam *gate.Error
	check(errors.Is(err, gate.FaultDivisionByZero) && errors.As(err, &jam) && jam.State == gate.StateShut)

	check(taken(machine.SendWith(gate.EventCoin, 50)) == gate.Handled)
	check(machine.IsActive(gate.StateOpen) && fmt.Sprint(machine.ActiveStates()) == "[Half open]")
	var saved gate.Snapshot = machine.Snapshot()
	taken(machine.Tick())
	check(machine.Elapse(2000) == nil && machine.Variables == gate.Variables{Passes: 5})
	taken(machine.Send(gate.EventPowerOff))
	check(machine.IsDone())
	machine.Restore(saved)
	check(machine.State().Path() == "Open/Half open" && gate.EventPowerOff.String() == "power off")
	check(len(gate.AllEvents) == 6 && fmt.Sprint(hooks.seen) == "[Shut Open push hum 2 short]")

	shared := gate.NewShared(hooks)
	check(shared.Start() == nil && taken(shared.Send(gate.EventPush)) == gate.Ignored)
	shared.With(func(m *gate.Machine) { check(m.State() == gate.StateShut) })
	check(shared.State() == gate.StateShut)

	counter := pulse.New(nil)
	check(counter.Start() == nil)
	_, err = counter.Cycle()
	check(err == nil)
	outcome, err := counter.Cycle(pulse.EventEdge)
	check(err == nil && outcome == pulse.Handled && counter.State() == pulse.StateHigh)
}
