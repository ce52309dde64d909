package region

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheAdvisedSettingIsSafeFirstAndStrongThen(t *testing.T) {
	weak, sound := Setting{Gap: 0.1, Risk: 0}, Setting{Gap: 0.39, Risk: 0.02}
	lucky, beaten := Setting{Gap: 0.4, Risk: 0.3}, Setting{Gap: 0.3, Risk: 0.1}
	harmful := Setting{Gap: 0.6, Risk: 0.4, Failures: 1}
	all := []Setting{harmful, lucky, beaten, sound, weak}
	assert.Equal(t, []Setting{weak, sound, lucky}, Frontier(all))
	assert.Equal(t, sound, Best(all))
	assert.Equal(t, harmful, Best([]Setting{{Gap: 0.9, Failures: 1, Harmful: 20}, harmful}))
	assert.Equal(t, weak, Best([]Setting{harmful, weak}))
}

func TestAPercentageIsNoneOrAllOnlyIfItIs(t *testing.T) {
	assert.Equal(t, []string{"0.0%", "<0.1%", "12.5%", ">99.9%", "100.0%"},
		[]string{Percent(0), Percent(1e-9), Percent(0.125), Percent(0.99999), Percent(1)})
}
