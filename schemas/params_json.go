package schemas

import (
	"encoding/json"
	"fmt"
	"reflect"
)

// MarshalJSON writes one object with a member for each key.
func (p Params) MarshalJSON() ([]byte, error) {
	members := map[string]json.RawMessage{}
	for _, key := range Keys() {
		value := p.value(key)
		text, err := json.Marshal(value.Interface())
		if err != nil {
			return nil, err
		}
		if value.Kind() == reflect.Slice && value.Len() == 0 {
			text = []byte("[]")
		}
		members[key.Name] = text
	}
	return json.Marshal(members)
}

// UnmarshalJSON reads what MarshalJSON wrote. A key that it lacks keeps its
// default, so parameters stored before a key existed still open.
func (p *Params) UnmarshalJSON(data []byte) error {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(data, &members); err != nil {
		return err
	}
	*p = Defaults()
	for name, text := range members {
		key, err := FindKey(name)
		if err != nil {
			return err
		}
		value := p.value(key)
		if value.SetZero(); string(text) == "[]" {
			continue
		}
		if err := json.Unmarshal(text, value.Addr().Interface()); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}
