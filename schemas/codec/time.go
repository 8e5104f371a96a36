// Package codec moves typed rows to and from Parquet and CSV, and reads users'
// Parquet and Arrow files. It is the only package that imports Arrow.
package codec

import "time"

// Time is an instant in nanoseconds since 1970, stored as a UTC timestamp.
type Time int64

// UTC converts t to the standard library's type.
func (t Time) UTC() time.Time { return time.Unix(0, int64(t)).UTC() }

// String gives t in RFC 3339.
func (t Time) String() string { return t.UTC().Format(time.RFC3339Nano) }
