package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/ato-lang/ato/internal/demand/leadtime"
	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/internal/input/syntax"
	"github.com/ato-lang/ato/lang"
	"github.com/ato-lang/ato/model"
)

// renamable returns the symbol under the cursor and the span of its name there. It fails unless the declaration of the
// symbol spells out that name, in a model that the user can edit.
func (c *cursor) renamable() (symbol, syntax.Span, error) {
	target, span, found := c.symbol()
	if !found {
		return target, span, errors.New("there is no declared name here")
	}
	isDeclaration := func(m mention) bool { return m.name == target.name && m.span.Place() == target.at }
	if c.isEditableModel(target.at.File) && slices.ContainsFunc(mentionsIn(c.parse(target.at.File)), isDeclaration) {
		return target, span, nil
	}
	return target, span, fmt.Errorf(
		"%q cannot be renamed, since a table, a generator or a standard module declares it, in %s",
		target.name, filepath.Base(target.at.File))
}

func (c *cursor) prepareRename(json.RawMessage) (any, error) {
	target, span, err := c.renamable()
	if err != nil {
		return nil, err
	}
	return protocol.RangeWithPlaceholder{Range: rangeOf(span.Place()), Placeholder: target.name}, nil
}

// rename loads the models with its edits before it offers them, because a table or a generator may use the name where
// no edit can reach it.
func (c *cursor) rename(raw json.RawMessage) (any, error) {
	params, err := decode[protocol.RenameParams](raw)
	if err != nil {
		return nil, err
	}
	target, _, err := c.renamable()
	if err != nil {
		return nil, err
	}
	newName, err := spellName(params.NewName, target.kind)
	if err != nil {
		return nil, err
	}
	uses, models := c.usesOf(target)
	// Editing from the end of a file leaves the offsets of the earlier uses valid.
	slices.SortFunc(uses, func(a, b syntax.Span) int { return b.Start - a.Start })
	changed := map[string]string{}
	edits := map[protocol.DocumentUri][]protocol.TextEdit{}
	for _, use := range uses {
		if len(use.File.Broken) > 0 {
			return nil, fmt.Errorf("mend the syntax errors in %s first", filepath.Base(use.File.Name))
		}
		text, isChanged := changed[use.File.Name]
		if !isChanged {
			text = use.File.Text
		}
		changed[use.File.Name] = text[:use.Start] + newName + text[use.End:]
		at := c.locate(use.Place())
		edits[at.URI] = append(edits[at.URI], protocol.TextEdit{Range: at.Range, NewText: newName})
	}
	for _, before := range models {
		after := c.load(before.root, changed)
		if err := checkSameMeaning(before, after); err != nil {
			return nil, fmt.Errorf("with that name, %s %w", filepath.Base(before.root), err)
		}
	}
	return protocol.WorkspaceEdit{Changes: edits}, nil
}

// spellName writes a name that the user has typed, with or without quotes, as it must stand in a model.
func spellName(typed string, kind symbolKind) (string, error) {
	name := strings.TrimSpace(typed)
	if len(name) > 1 && name[0] == '"' && name[len(name)-1] == '"' {
		name = name[1 : len(name)-1]
	}
	spelled := syntax.Quote(name)
	if spelled != name && (kind == kindParam || kind == kindVariable) {
		return "", fmt.Errorf(
			"the name of a %s is made of letters, digits and _, and does not start with a digit",
			kind,
		)
	}
	return spelled, nil
}

// checkSameMeaning fails if a model has gained an error, or describes another system. Its message follows a file name.
func checkSameMeaning(before, after *analysis) error {
	for _, problem := range after.problems {
		if problem.Severity == diag.Error && !before.hasErrorOnLine(problem.Place) {
			file := filepath.Base(problem.File)
			return fmt.Errorf("would have an error in %s, line %d: %s", file, problem.Line, problem.Message)
		}
	}
	if before.model != nil && !reflect.DeepEqual(withoutNames(before.model), withoutNames(after.model)) {
		return errors.New("would describe another system")
	}
	return nil
}

func (a *analysis) hasErrorOnLine(at diag.Place) bool {
	return slices.ContainsFunc(a.problems, func(problem *diag.Diagnostic) bool {
		return problem.Severity == diag.Error && problem.File == at.File && problem.Line == at.Line
	})
}

// withoutNames returns the parts of a model that a new name must leave as they are.
func withoutNames(m *lang.Model) []any {
	parts := []any{
		m.SAA, m.Planning, m.System.Budget, m.System.OnHandBudget, m.System.ServiceTarget, m.System.Allocation,
		m.System.Correlations,
	}
	for _, limit := range m.System.Limits {
		parts = append(parts, limit.AtMost)
	}
	for _, c := range m.System.Components {
		parts = append(parts, c.Cost, c.HoldingCost, c.LeadTime, c.MinStock, c.MaxStock, c.ReviewPeriod,
			c.OrderQuantity, c.MinOrder,
			leadtime.Of(&c).Cumulative, len(c.DedicatedRandomLeadTime), slices.Sorted(maps.Values(c.Uses)),
			slices.Sorted(maps.Values(c.DedicatedCost)), slices.Sorted(maps.Values(c.DedicatedLeadTime)))
	}
	for _, p := range m.System.Products {
		parts = append(parts, model.Product{BOM: p.BOM, Demand: p.Demand, Rewards: p.Rewards}, p.MinFillRate,
			p.BacklogCost)
		for use, share := range p.Uses() {
			parts = append(parts, use, share)
		}
	}
	for _, stage := range m.System.Stages()[len(m.System.Components):] {
		parts = append(parts, stage.Cost, stage.Stock, stage.Inputs, stage.MinStock, stage.MaxStock,
			stage.LeadTime, leadtime.Of(&stage.Component).Cumulative, slices.Sorted(maps.Values(stage.Uses)))
	}
	return parts
}
