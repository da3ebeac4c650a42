namespace BCDialer.Companion;

using Microsoft.Sales.Customer;

/// <summary>The customer's mobile number, which the standard API leaves out.</summary>
page 71501 "BCD Customer Mobiles API"
{
    PageType = API;
    Caption = 'Customer Mobiles';
    APIPublisher = 'bcdialer';
    APIGroup = 'dialer';
    APIVersion = 'v1.0';
    EntityName = 'customerMobile';
    EntitySetName = 'customerMobiles';
    SourceTable = Customer;
    ODataKeyFields = SystemId;
    Editable = false;
    InsertAllowed = false;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(id; Rec.SystemId) { }
                field(number; Rec."No.") { }
                field(mobilePhoneNumber; Rec."Mobile Phone No.") { }
                field(lastModifiedDateTime; Rec.SystemModifiedAt) { }
            }
        }
    }
}
