package main

// largestChains are the real chain with the most components, and the one with the most products.
var largestChains = []string{"34", "38"}

// explain compares the time that explaining stocks takes with the time that finding them took.
func (b *bench) explain() {
	header("chain", "model", "`solve`", "`explain --stock`", "peak memory of `explain`")
	stock := b.path("explained.json")
	for _, chain := range largestChains {
		for _, name := range []string{targetModel, firmModel} {
			model := b.chainModel(chain, name)
			solved := mustRun(b.ato, "solve", model, "-o", stock)
			explained := mustRun(b.ato, "explain", model, "--stock", stock)
			row(chain, "`"+name+"`", solved.time(), explained.time(), explained.memory())
		}
	}
}
