package shop

type Record struct {
	ID      int64  `json:"id"`
	Comment string `json:"comment"`
}

func (r *Record) Save() error { return nil }

type Customer struct {
	ID    string
	Email string `json:"email"`
}

type Order struct {
	Record
	*Customer
	Comment string `json:"note"`
}

func (o *Order) Save() error { return o.Record.Save() }

type Refund struct {
	Order
	Reason string `json:"$(zap) [a](command:b)"`
}

func recipient(refund Refund) string {
	return refund.Email
}
