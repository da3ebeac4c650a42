namespace BCDialer.Companion;

using Microsoft.Sales.Customer;

/// <summary>POST creates a customer from a template. A repeat of the request key returns the first customer.</summary>
page 71502 "BCD Customer Requests API"
{
    PageType = API;
    Caption = 'Customer Requests';
    APIPublisher = 'bcdialer';
    APIGroup = 'dialer';
    APIVersion = 'v1.0';
    EntityName = 'customerRequest';
    EntitySetName = 'customerRequests';
    SourceTable = "BCD Customer Request";
    // A repeat must not fail as a duplicate, so the page's own insert goes to memory.
    SourceTableTemporary = true;
    ODataKeyFields = "Request Key";
    DelayedInsert = true;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(requestKey; Rec."Request Key") { }
                field(templateCode; TemplateCode) { }
                field(displayName; DisplayName) { }
                field(phoneNumber; PhoneNumber) { }
                field(email; Email) { }
                field(customerId; Rec."Customer Id") { Editable = false; }
                field(customerNumber; CustomerNumber) { Editable = false; }
            }
        }
    }

    trigger OnInsertRecord(BelowxRec: Boolean): Boolean
    var
        Customer: Record Customer;
        CustomerCreation: Codeunit "BCD Customer Creation";
    begin
        Customer := CustomerCreation.CreateOnce(Rec."Request Key", TemplateCode, DisplayName, PhoneNumber, Email);
        Rec."Customer Id" := Customer.SystemId;
        CustomerNumber := Customer."No.";
        exit(true);
    end;

    var
        TemplateCode: Code[20];
        CustomerNumber: Code[20];
        DisplayName: Text[100];
        PhoneNumber: Text[30];
        Email: Text[80];
}
