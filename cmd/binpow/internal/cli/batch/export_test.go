package batch

const (
	QueueRows = queueRows
	ErrorMark = errorMark
)
