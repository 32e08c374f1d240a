package text

// The limits on input. Each is far above real use, and keeps a wrong or damaged
// file from exhausting memory.
const (
	MaxFileSize   = 256 << 20 // also what is unpacked from a workbook
	MaxResultSize = 1 << 30   // a proof can be much larger than its instance
	MaxDepth      = 10_000    // the JSON library's own limit, used for all formats
	MaxNodes      = 1_000_000
	MaxEdges      = 2_000_000
	MaxDemands    = 2_000_000
	MaxCells      = 20_000_000
	MaxK          = 1_000
)
