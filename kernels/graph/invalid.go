package graph

import (
	"errors"
	"fmt"
)

// ErrInvalid is wrapped by every kernel error that bad data or options cause.
// Trying again with the same arguments cannot succeed.
var ErrInvalid = errors.New("invalid argument")

// Invalid formats an error that wraps ErrInvalid.
func Invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %w", ErrInvalid, fmt.Errorf(format, args...))
}
