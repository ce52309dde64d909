package paper

// Codes names the six codes of the paper's tables. The last three are as Trauth
// and Woolsey (1969) reported them.
var Codes = []string{"V1", "V2", "V3", "IPM3", "LIP1", "ILP2-2"}

// Entry is a cell of the paper's tables. Seconds are those of a CDC 6400.
type Entry struct {
	Pivots  int64   `json:"pivots"`
	Seconds float64 `json:"seconds,omitempty"`
	// Unfinished means that the code was given up after so many pivots.
	Unfinished bool `json:"unfinished,omitempty"`
}

// PivotLimit is where the paper's tables give up.
const PivotLimit = 7000

func took(seconds float64, pivots int64) Entry { return Entry{Pivots: pivots, Seconds: seconds} }

var gaveUp = Entry{Pivots: PivotLimit, Unfinished: true}

// published is tables 1 and 2, in the order of Codes. The scan has ".77" for the
// pivots of V3 on fc6, and "2.6698" for its time on ibm2.
var published = []struct {
	name    string
	table   int
	entries [6]Entry
}{
	{"fc1", 1, [...]Entry{took(1.789, 20), took(1.902, 20), took(1.652, 19), took(3.117, 54), took(1.833, 24), took(0.852, 36)}},
	{"fc2", 1, [...]Entry{took(1.330, 13), took(1.401, 13), took(3.103, 39), took(3.767, 81), took(1.350, 15), took(0.935, 47)}},
	{"fc3", 1, [...]Entry{took(1.512, 14), took(1.430, 11), took(1.783, 21), took(3.033, 37), took(1.883, 26), took(1.384, 104)}},
	{"fc4", 1, [...]Entry{took(0.901, 6), took(0.966, 6), took(0.887, 6), took(4.100, 91), took(1.483, 18), took(0.674, 18)}},
	{"fc5", 1, [...]Entry{took(2.576, 18), took(2.414, 16), took(6.780, 60), gaveUp, took(9.012, 158), gaveUp}},
	{"fc6", 1, [...]Entry{took(2.006, 13), took(2.819, 24), took(6.911, 77), gaveUp, took(7.567, 123), took(3.273, 311)}},
	{"fc7", 1, [...]Entry{took(2.548, 18), took(2.497, 16), took(3.007, 37), gaveUp, took(7.833, 159), gaveUp}},
	{"fc8", 1, [...]Entry{took(2.241, 14), took(2.310, 14), took(2.475, 21), gaveUp, took(6.417, 126), took(3.033, 306)}},
	{"fc9", 1, [...]Entry{took(1.278, 9), took(1.282, 9), took(1.206, 9), took(5.183, 118), took(3.233, 42), took(3.598, 293)}},
	{"ibm1", 2, [...]Entry{took(1.503, 8), took(1.512, 8), took(1.488, 8), took(2.300, 8), took(1.866, 11), took(1.087, 11)}},
	{"ibm2", 2, [...]Entry{took(2.711, 23), took(2.785, 23), took(2.6698, 23), took(2.833, 17), took(3.016, 32), took(1.149, 15)}},
	{"ibm3", 2, [...]Entry{took(2.579, 38), took(2.617, 41), took(2.497, 36), took(2.633, 22), took(2.866, 53), took(0.621, 14)}},
	{"ibm4", 2, [...]Entry{took(13.761, 106), took(8.882, 40), took(24.562, 258), took(5.933, 24), took(11.666, 73), took(3.079, 18)}},
	{"ibm5", 2, [...]Entry{took(45.517, 212), took(31.566, 149), took(71.536, 361), took(51.600, 1144), took(66.483, 351), took(26.184, 842)}},
	{"ibm9", 2, [...]Entry{took(281.174, 409), took(351.002, 841), took(508.066, 982), took(633.313, 6758), took(473.100, 953), took(75.121, 1105)}},
}
