package syntax

// Word is a keyword, a field, a distribution or a function, as messages and editors present it.
type Word struct{ Name, Usage, Meaning string }

// Words is the words that can stand in one place. None is reserved: each can also be a name.
type Words []Word

// Names lists the words alone.
func (words Words) Names() []string {
	names := make([]string, len(words))
	for k, word := range words {
		names[k] = word.Name
	}
	return names
}

// Find returns the word of that name, if there is one.
func (words Words) Find(name string) (Word, bool) {
	for _, word := range words {
		if word.Name == name {
			return word, true
		}
	}
	return Word{}, false
}

var forWord = Word{
	Name:    "for",
	Usage:   `for i in range(1, 3) { component "c{i}" { cost = i, lead_time = 2 } }`,
	Meaning: "Repeats its block for each element of a list.",
}

// Flags are the two values of a test. A param or a loop variable may take either name.
var Flags = Words{
	{Name: "true", Usage: "stockable = true", Meaning: "Yes."},
	{Name: "false", Usage: "stockable = false", Meaning: "No."},
}

// Keywords start a statement. The fields of the blocks, and the distributions, are in the package schema.
var Keywords = Words{
	{Name: "component", Usage: `component cpu { cost = 120, lead_time = 3 }`, Meaning: "A part that is kept in stock."},
	{
		Name:    "product",
		Usage:   `product office { bom = { cpu = 1 }, demand = poisson(mean = 12) }`,
		Meaning: "What customers order. Unless it is stockable, it is assembled when the order comes in.",
	},
	{
		Name:    "assembly",
		Usage:   `assembly wheel { bom = { spoke = 32 } }`,
		Meaning: "Made from parts, and a part of others. It may take time to build, and may be stockable.",
	},
	{Name: "param", Usage: `param B = 8500`, Meaning: "A named value that --set, an import or a sweep can change."},
	{Name: "minimize", Usage: `minimize cost`, Meaning: "States the objective: the least spend, on_hand or cost."},
	{
		Name:    "maximize",
		Usage:   `maximize profit`,
		Meaning: "States the objective: the most reward, profit or fill_rate.",
	},
	{
		Name:    "budget",
		Usage:   `budget = 8500`,
		Meaning: "The most that all base stocks together may cost.",
	},
	{
		Name:    "holding_rate",
		Usage:   `holding_rate = 0.2`,
		Meaning: "The default holding cost, as a share of a part's cost for a year.",
	},
	{
		Name:    "target",
		Usage:   `target service = 0.95`,
		Meaning: "Asks for a service level of all products together or, with fill_rate, for a fill rate of each.",
	},
	{
		Name:    "allocation",
		Usage:   `allocation = first_come`,
		Meaning: "How parts are handed out to orders: optimal, which is the default, first_come or priority.",
	},
	{
		Name:    "limit",
		Usage:   `limit pallets { at_most = 300 }`,
		Meaning: "A ceiling on several stocks together. Each component says with uses how much of it a unit takes.",
	},
	{
		Name:    "currency",
		Usage:   `currency = "EUR"`,
		Meaning: "Labels the sums of money in reports. Nothing is converted.",
	},
	{Name: "title", Usage: `title = "Pumps, Aarhus"`, Meaning: "Heads the model's reports and workbooks."},
	{Name: "period", Usage: `period = week`, Meaning: "How long a period is: a day, a workday, a week or a month."},
	{Name: "saa", Usage: `saa { replications = 20, scenarios = 500 }`, Meaning: "How much demand is sampled."},
	{
		Name:    "plan",
		Usage:   `plan { every = 4, horizon = 26 }`,
		Meaning: "How often a dated plan is made, and how many periods it shows.",
	},
	{
		Name:    "correlate",
		Usage:   `correlate office, gaming = 0.4`,
		Meaning: "Links the demands of products within a period.",
	},
	{Name: "components", Usage: `components from "components.csv"`, Meaning: "Reads components from a table."},
	{Name: "products", Usage: `products from "products.csv"`, Meaning: "Reads products from a table."},
	{
		Name:    "assemblies",
		Usage:   `assemblies from "items.csv"`,
		Meaning: "Reads from a table what assemblies and products take to build, and which are stockable.",
	},
	{Name: "bom", Usage: `bom from "bom.csv"`, Meaning: "Reads bills of materials from a table."},
	{Name: "correlations", Usage: `correlations from "correlations.csv"`, Meaning: "Reads correlations from a table."},
	{
		Name:    "demand",
		Usage:   `demand from "orders.csv"`,
		Meaning: "Gives a history to every product that has no demand of its own.",
	},
	{
		Name:    "forecast",
		Usage:   `forecast from "forecast.csv"`,
		Meaning: "The firm's own forecast, which ato plan uses wherever it has a figure.",
	},
	{
		Name:    "position",
		Usage:   `position from "inventory.csv"`,
		Meaning: "What is on hand and on order of each component. Only ato order and ato check read it.",
	},
	{
		Name:    "backlog",
		Usage:   `backlog from "open-orders.csv"`,
		Meaning: "The customers' open orders. Only ato order and ato check read it.",
	},
	{
		Name:    "stock",
		Usage:   `stock from "items.csv" { reorder_point = column("Reorder Point") }`,
		Meaning: "The stocks that are kept today. They stand in for --stock.",
	},
	{
		Name:    "import",
		Usage:   `import "plant.ato" { B = 9000 }`,
		Meaning: "Adds another file's declarations. The block sets its params.",
	},
	forWord,
	{
		Name:    "commonality",
		Usage:   `commonality own_cpu { split cpu }`,
		Meaning: "A named choice of which products share each stock.",
	},
	{
		Name:    "experiment",
		Usage:   `experiment budgets { sweep B = range(5000, 9000, 500) }`,
		Meaning: "A grid of runs, for ato run.",
	},
}

// TableOptions stand in the block of a table, and say how its file is read.
var TableOptions = Words{
	{Name: "sheet", Usage: `sheet = "Parts"`, Meaning: "The sheet of a workbook."},
	{Name: "decimal", Usage: `decimal = ","`, Meaning: "The decimal mark of the table's numbers."},
	{Name: "encoding", Usage: `encoding = "windows-1250"`, Meaning: "The code page of a file that is not Unicode."},
	{Name: "dates", Usage: `dates = "dmy"`, Meaning: "The order of day, month and year in the table's dates."},
}

// LookupOptions may end the arguments of lookup(…), by name.
var LookupOptions = append(Words{
	{Name: "otherwise", Usage: `otherwise = ""`, Meaning: "The value for a key that the table does not have."},
}, TableOptions...)

// CommonalityLines stand in a commonality block.
var CommonalityLines = Words{
	{
		Name:    "split",
		Usage:   "split cpu = [[office, home], [gaming]]",
		Meaning: "Gives each pool of products its own stock of a component. Without pools, each product is one.",
	},
	forWord,
}

// ExperimentSettings say what is done at each point of an experiment.
var ExperimentSettings = Words{
	{Name: "command", Usage: `command = "backtest"`, Meaning: `What each point runs: "solve", the default, or that.`},
	{Name: "since", Usage: `since = date("2025-01-06")`, Meaning: "The period at which each backtest starts."},
	{Name: "gap", Usage: "gap = 0.001", Meaning: "The relative gap at which each solve ends."},
	{Name: "node_limit", Usage: "node_limit = 10000", Meaning: "The count of search nodes at which each solve ends."},
}

// ExperimentLines stand in an experiment block.
var ExperimentLines = append(Words{
	{
		Name:  "sweep",
		Usage: "sweep B = range(5000, 9000, 500)",
		Meaning: "Runs once for each value of a param, of commonality, or of a field such as saa.scenarios. " +
			"If with and the name of an earlier sweep follow, the two go in step.",
	},
}, ExperimentSettings...)

// Targets follow the keyword target.
var Targets = Words{
	{Name: "service", Usage: "target service = 0.95", Meaning: "The share of all possible reward that must be earned."},
	{
		Name:    "fill_rate",
		Usage:   "target fill_rate = 0.95",
		Meaning: "The min_fill_rate of every product that has none of its own.",
	},
}

// Budgets can follow the keyword budget.
var Budgets = Words{
	{Name: "on_hand", Usage: "budget on_hand = 900_000", Meaning: "A budget for the mean value on the shelves."},
}

// Objectives holds the words that follow minimize, and those that follow maximize.
var Objectives = map[string]Words{
	"minimize": {
		{Name: "spend", Usage: "minimize spend", Meaning: "The cost of all base stocks, on the shelves or on order."},
		{Name: "on_hand", Usage: "minimize on_hand", Meaning: "The mean value on the shelves."},
		{Name: "cost", Usage: "minimize cost", Meaning: "The holding and backlog cost a period."},
	},
	"maximize": {
		{Name: "reward", Usage: "maximize reward", Meaning: "The reward a period."},
		{Name: "profit", Usage: "maximize profit", Meaning: "The reward a period, less the holding and backlog cost."},
		{
			Name:    "fill_rate",
			Usage:   "maximize fill_rate",
			Meaning: "The highest floor that the budget affords for all products with none of their own.",
		},
	},
}

// Allocations are the values of allocation.
var Allocations = Words{
	{Name: "optimal", Usage: "allocation = optimal", Meaning: "Parts go to the orders that earn the most with them."},
	{
		Name:    "first_come",
		Usage:   "allocation = first_come",
		Meaning: "Each order claims its parts when it arrives, as an ERP system reserves them.",
	},
	{
		Name:    "priority",
		Usage:   "allocation = priority",
		Meaning: "Nothing is reserved. Orders that have all their parts are built by priority, and then by age.",
	},
}

// Periods are the values of period.
var Periods = Words{
	{Name: "day", Usage: "period = day", Meaning: "Stock is reordered every day."},
	{
		Name:    "workday",
		Usage:   "period = workday",
		Meaning: "Stock is reordered every day from Monday to Friday. A weekend's orders count on the Monday.",
	},
	{Name: "week", Usage: "period = week", Meaning: "Stock is reordered every 7 days."},
	{
		Name:    "month",
		Usage:   "period = month",
		Meaning: "Stock is reordered every month, which days(…) counts as 30 days.",
	},
}

// Functions can be called in any value. What each computes is in lang/internal/eval.
var Functions = Words{
	{
		Name:    "range",
		Usage:   "range(first, last) or range(first, last, step)",
		Meaning: "A list of numbers, with both ends.",
	},
	{
		Name:    "if",
		Usage:   "if(test, a, b)",
		Meaning: "a if the test holds, and otherwise b. Only that one is worked out.",
	},
	{
		Name:    "date",
		Usage:   `date("2026-03-14") or date(year, month, day)`,
		Meaning: "A date, from text or from a cell. Dates can be compared, and their difference is a number of days.",
	},
	{
		Name:    "column",
		Usage:   `column("heading")`,
		Meaning: "In the block of a table, each row's cell in that column.",
	},
	{
		Name:    "fill_down",
		Usage:   `fill_down(column("heading"))`,
		Meaning: "In the block of a table, the value of this row or, if that is empty, of the nearest row above.",
	},
	{
		Name:  "lookup",
		Usage: `lookup("orders.csv", "key heading", column("Order"), "heading")`,
		Meaning: "In the block of a table, a cell of another table, from the one row that has this key. " +
			"otherwise = … gives the value for a key that is not there.",
	},
	{
		Name:    "join",
		Usage:   `join(column("Code"), "-", column("Size"))`,
		Meaning: "Texts, numbers and cells, one after the other, as one text.",
	},
	{Name: "len", Usage: "len(list)", Meaning: "The number of elements."},
	{Name: "sum", Usage: "sum(list)", Meaning: "The total of some numbers."},
	{Name: "min", Usage: "min(a, b, …) or min(list)", Meaning: "The smallest number."},
	{Name: "max", Usage: "max(a, b, …) or max(list)", Meaning: "The largest number."},
	{
		Name:    "round",
		Usage:   "round(x) or round(x, decimals)",
		Meaning: "The nearest whole number. Halves go away from 0.",
	},
	{Name: "floor", Usage: "floor(x)", Meaning: "Rounds down."},
	{Name: "ceil", Usage: "ceil(x)", Meaning: "Rounds up."},
	{Name: "abs", Usage: "abs(x)", Meaning: "The number without its sign."},
	{Name: "mod", Usage: "mod(x, divisor)", Meaning: "The remainder, with the sign of the divisor."},
	{Name: "pow", Usage: "pow(x, exponent)", Meaning: "A power."},
	{Name: "sqrt", Usage: "sqrt(x)", Meaning: "The square root."},
	{Name: "exp", Usage: "exp(x)", Meaning: "e to the power x."},
	{Name: "log", Usage: "log(x)", Meaning: "The natural logarithm."},
	{
		Name:    "days",
		Usage:   "days(39)",
		Meaning: "A time in days, or a distribution of days. A window is rounded down to periods, and other times up.",
	},
}
