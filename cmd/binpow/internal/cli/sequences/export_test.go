package sequences

var RecurrenceMethods = recurrenceMethods
