package lang

import (
	"cmp"

	"github.com/ato-lang/ato/internal/diag"
	"github.com/ato-lang/ato/lang/internal/report"
	"github.com/ato-lang/ato/lang/internal/tables"
	"github.com/ato-lang/ato/lang/internal/variant"
	"github.com/ato-lang/ato/model"
)

// PlantFiles says where to find the state of a plant. Its zero value stands for the model's own "position from" and
// "backlog from".
type PlantFiles struct {
	// Position and Backlog are paths that take the place of the model's. Such a file is read with the block of the
	// model's statement if it has the columns which that names, and otherwise by its headings.
	Position, Backlog string
	// Sheet and Decimal are as in a table's block, and hold for those two paths.
	Sheet, Decimal string
	// Commonality names the configuration whose stocks the position lists. The default is "full".
	Commonality string
	// Dated says that due dates are wanted. Columns that are headed due and reference then need no line in a block.
	Dated bool
}

// Plant is what a plant has, and what it owes its customers.
type Plant struct {
	// PositionFiles and BacklogFiles list the tables that were read. Either may be empty.
	PositionFiles, BacklogFiles []string
	// Positions is by component of the configuration or, with stages, by item of [model.System.Stages]. It holds nil
	// for one that has no row, and is nil itself if no table gives them.
	Positions []*Position
	// Backlog is, by product, the units that are ordered and not yet assembled. It is nil if no table gives them.
	Backlog []int64

	// Orders and Purchases list the rows that Backlog and the positions' OnOrder add up. HasDueDates is set if a table
	// gives the field due.
	Orders, Purchases []model.OpenLine
	HasDueDates       bool
	// Assembled holds, for a system without stages, the units of assemblies and products that the position counts.
	Assembled map[model.Item]int64
	// StockedParents names the components that have BOM lines, which go unused.
	StockedParents []string
}

// Position is what a plant has of an item.
type Position = model.Position

func (m *Model) readPlant(files PlantFiles, reader *tables.Reader, log *report.Log) *Plant {
	reader.Replace("position", files.Position, files.Sheet, files.Decimal)
	reader.Replace("backlog", files.Backlog, files.Sheet, files.Decimal)
	backlog := reader.ReadBacklog(m.System.Products, files.Dated)
	plant := &Plant{
		Backlog: backlog.Units, Orders: backlog.Lines, BacklogFiles: backlog.Files, HasDueDates: backlog.HasDueDates,
		StockedParents: reader.StockedParents(m.System.Components),
	}
	if !reader.HasTable("position") {
		return plant
	}
	system := m.System
	splits, err := m.Splits(cmp.Or(files.Commonality, variant.Full))
	if err == nil && len(splits) > 0 {
		system, err = system.Split(splits)
	}
	if err != nil {
		log.Report(diag.Errorf(diag.Place{File: "--commonality"}, "%v", err))
		return nil
	}
	held := reader.ReadPositions(system, files.Dated)
	plant.Positions, plant.Assembled, plant.PositionFiles = held.Positions, held.Assembled, held.Files
	plant.Purchases, plant.HasDueDates = held.Lines, plant.HasDueDates || held.HasDueDates
	return plant
}
