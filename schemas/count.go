package schemas

import (
	"errors"
	"strconv"
)

// Count is a number of at least 1, or 0 for "auto".
type Count int

// MarshalText implements encoding.TextMarshaler.
func (c Count) MarshalText() ([]byte, error) {
	if c == 0 {
		return []byte(Auto), nil
	}
	return strconv.AppendInt(nil, int64(c), 10), nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (c *Count) UnmarshalText(text []byte) error {
	n, err := strconv.Atoi(string(text))
	if string(text) != Auto && (err != nil || n < 1) {
		return errors.New("it must be auto or a whole number of at least 1")
	}
	*c = Count(n)
	return nil
}
