package simplex

// noise spoils what an LP returns, so that tests can show that no answer rests on it.
type noise struct {
	level  float64
	random generator
}

// SetNoise makes the LP, and its later clones, lie. Each number returned is off
// by up to level, relatively and now and then absolutely, and about one solve in
// sixteen reports a random status. Level 0 ends that. It is meant for tests.
func (lp *LP) SetNoise(level float64, seed uint64) {
	lp.noise = noise{level, generator(seed)}
	lp.views.valid = 0
}

func (n *noise) blur(v float64) float64 {
	if n.level == 0 {
		return v
	}
	return n.spoil(v)
}

func (n *noise) spoil(v float64) float64 {
	const absoluteShare = 0.25
	v *= 1 + n.level*(2*n.random.uniform()-1)
	if n.random.uniform() < absoluteShare {
		v += n.level * (2*n.random.uniform() - 1)
	}
	return v
}

func (n *noise) blurAll(values []float64) []float64 {
	if n.level != 0 {
		for t, v := range values {
			values[t] = n.spoil(v)
		}
	}
	return values
}

func (n *noise) status(status Status) Status {
	const lieShare = 1.0 / 16
	if n.level == 0 || status == Interrupted || n.random.uniform() >= lieShare {
		return status
	}
	lies := [...]Status{Optimal, Infeasible, Unbounded, Cutoff, Failed}
	return lies[int(n.random.uniform()*float64(len(lies)))]
}
