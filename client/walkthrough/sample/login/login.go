// This program compiles and passes go vet, and it lets a locked account log in.
package main

type User struct{ Password string }

func (u User) CanLogIn(password string) bool { return password == u.Password }

type Account struct {
	User
	Locked bool
}

func (a Account) CanLogIn(password string) bool {
	return !a.Locked && a.User.CanLogIn(password)
}

// Hover over Admin. Then open the light bulb, and take the first fix.
type Admin Account

func main() {
	admin := Admin{User: User{Password: "secret"}, Locked: true}
	println("the locked admin can log in:", admin.CanLogIn("secret"))
}
