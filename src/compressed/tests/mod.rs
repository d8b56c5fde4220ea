mod combine;
mod damage;
mod inputs;
mod queries;
mod sizes;
