package tables

// kind describes a kind of table whose rows declare something.
type kind struct {
	// required names the fields without which no row can be read.
	required func(*input) []string
	declare  func(*Reader, *input)
}

// kinds holds those kinds, by the keyword of their statement.
var kinds = map[string]kind{
	"components":   {required: always("component"), declare: (*Reader).declareComponents},
	"products":     {required: always("product"), declare: (*Reader).declareProducts},
	"assemblies":   {required: always("assembly"), declare: func(*Reader, *input) {}}, // See DeclareAssemblies.
	"bom":          {required: requiredInBOM, declare: (*Reader).declareBOM},
	"correlations": {required: always(pairFields...), declare: (*Reader).declareCorrelations},
}

func always(fields ...string) func(*input) []string { return func(*input) []string { return fields } }
