package archive

import (
	"context"
	"errors"

	"github.com/recolha/recolha/schemas"
)

// ReadDecision removes a damaged decision, which would keep a new one out.
func (a *Archive) ReadDecision(ctx context.Context, key schemas.Digest, into any) error {
	err := readJSON(ctx, a.Local, DecisionName(key), into)
	if errors.Is(err, errDamaged) {
		_ = a.DeleteDecision(ctx, key)
	}
	return err
}

// WriteDecision stores a decision, unless another is there.
func (a *Archive) WriteDecision(ctx context.Context, key schemas.Digest, decision any) error {
	return writeJSON(ctx, a.Local, DecisionName(key), decision)
}

// DeleteDecision succeeds also if there is none.
func (a *Archive) DeleteDecision(ctx context.Context, key schemas.Digest) error {
	return a.Local.Delete(ctx, DecisionName(key))
}
